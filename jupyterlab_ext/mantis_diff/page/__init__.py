"""Pages: the view and all that it shows, in one HTML file that needs no kernel."""
