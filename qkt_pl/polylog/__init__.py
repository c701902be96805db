"""The Hermite transform of Jain, Iyer, Somma, Bao and Jordan (arXiv:2510.04929), as gates."""
