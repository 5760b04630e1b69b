" The default menus.
