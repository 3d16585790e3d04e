"""Who may enter the workbench, and who they are."""
