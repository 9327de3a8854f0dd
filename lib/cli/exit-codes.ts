export const EXIT_FAILED = 1;
/** The command was called wrongly. For `verify`, also that it could not check, since 1 means it found a fault. */
export const EXIT_USAGE = 2;
/** A payment was queued or rejected, so the work must not go ahead. */
export const EXIT_UNPAID = 3;
