"""The steady temperature field of an empty chamber or work tube, by radiosity."""
