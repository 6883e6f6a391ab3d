"""What is really bought: bricks laid in courses, and panels cut from boards and rolls."""
