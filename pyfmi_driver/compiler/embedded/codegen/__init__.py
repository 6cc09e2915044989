"""From sorted assignments to the C and XML files of an FMU."""
