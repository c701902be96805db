"""Operations on a spin j = N/2, and the way from its register to its N qubits."""
