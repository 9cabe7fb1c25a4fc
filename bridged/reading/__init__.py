"""What the text of a message says. It may raise a message and never lowers one."""
