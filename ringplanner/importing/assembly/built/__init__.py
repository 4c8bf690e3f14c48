"""Rings that are built, and the services that ride on them. The rest uses `rings` and `in_service`."""
