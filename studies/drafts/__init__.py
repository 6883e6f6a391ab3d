"""Studies that are being written: their storage, and what each control of a form does to them."""
