"""The ground's wrenches where they are not measured."""
