"""The beam splitter on registers of photon numbers, and its parts."""
