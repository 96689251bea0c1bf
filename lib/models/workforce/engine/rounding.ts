// From 2⁵² upward doubles are whole numbers, so adding this and taking it away rounds halves to even, as R does.
// Kernels take one of these two as their `shift`, which keeps the choice out of their loops.
export const TO_WHOLE = 6_755_399_441_055_744;
export const UNROUNDED = 0;
