"""The steel anchors on which a wall or a roof hangs."""
