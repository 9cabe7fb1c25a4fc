"""For the hour aboard: finding the devices, writing a configuration, and hearing what is wrong."""
