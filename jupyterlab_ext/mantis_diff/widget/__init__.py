"""The notebook widget, and its link to the views."""
