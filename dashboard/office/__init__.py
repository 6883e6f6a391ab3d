"""Files for other programs. Each module loads its large library, so it is imported only when its file is asked for."""
