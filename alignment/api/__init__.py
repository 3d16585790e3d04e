"""The methods of `Workspace`, by subject. Each imports what it needs, so that `import alignment` stays quick."""
