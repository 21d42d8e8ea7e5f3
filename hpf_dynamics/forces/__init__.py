"""Put a trial's force files on the motion's clock and feet, and check them."""
