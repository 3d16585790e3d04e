"""From rows with settled roles to concepts: nodes, their links, and their URIs."""
