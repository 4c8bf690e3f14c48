"""The dialog that previews an import. Commands use `dialog`."""
