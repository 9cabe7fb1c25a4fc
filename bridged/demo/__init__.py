"""An invented voyage for the real daemon. It reaches it as any equipment would, over loopback sockets."""
