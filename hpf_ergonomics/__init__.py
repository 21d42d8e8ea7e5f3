"""What a trial means for the person, one file a method."""
