"""A vacuum furnace from floor to floor: its gas quench and its cooling water."""
