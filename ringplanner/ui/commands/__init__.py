"""What the menus and the toolbar do. The window makes `commands.Commands`, and the menus list its actions."""
