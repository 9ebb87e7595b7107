/** The entry that holds the pick and the reason for it. No approach can have this id. */
export const PICK = '';
/** The pick that turns every approach down. */
export const NONE = '';
