"""What outlasts a kernel: project files, previews, snapshots and tables."""
