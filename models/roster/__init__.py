"""People, and the seats that they fill in incident management teams."""
