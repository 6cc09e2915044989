"""From measured data to remaining life: polarization curves, the health filter and the gamma process."""
