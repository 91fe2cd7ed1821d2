"""What outlasts a session: project files, previews, snapshots and tables."""
