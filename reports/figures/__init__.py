"""Every figure that is drawn, and the style that they share."""
