"""Operations on whole signals and images, for hybrid models."""
