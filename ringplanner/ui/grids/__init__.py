"""Sortable tables of rows, to read or to type in. Panels and dialogs use them."""
