"""Tunnelling factors κ(T): in closed form, and from the transmission of a real barrier."""
