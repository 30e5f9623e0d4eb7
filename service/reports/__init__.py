"""A result as files and pictures. The page shows the same pictures, through the API."""
