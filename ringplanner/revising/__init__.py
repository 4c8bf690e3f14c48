"""Changing a design without planning it again: by hand, or because it has been built.

An edit gives a new network and design, or raises InputError with the reason.
"""
