"""The Flask app: one blueprint for each resource."""
