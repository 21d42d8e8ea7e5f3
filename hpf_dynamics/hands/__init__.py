"""The forces on the hands, declared or found from the momentum balance."""
