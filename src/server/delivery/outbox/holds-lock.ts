/** A slice that may hold messages takes this lock shared. A release or discard takes it exclusively, so it misses none. */
export const HOLDS_LOCK = "holds";
