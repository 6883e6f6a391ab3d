"""The hot zone of a silicon crystal puller."""
