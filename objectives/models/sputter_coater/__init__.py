"""A magnetron that coats wafers on a conveyor."""
