"""Records that outlive the kernel: project files, previews, snapshots, tables and figures."""
