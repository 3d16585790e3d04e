"""What is done to a sheet before its columns get roles: outlines, tagged text, marks and indents."""
