"""Luedtke's branch and cut (Mathematical Programming 146, 2014), for batteries and backup."""
