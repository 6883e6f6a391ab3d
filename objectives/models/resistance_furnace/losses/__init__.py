"""What a chamber loses besides the heat through its lining: to leaks, fittings, openings and gas."""
