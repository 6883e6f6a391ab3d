"""A thin thermoelectric disc that is lit at its centre."""
