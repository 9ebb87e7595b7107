/* Apart from the model, as every page's first script needs these and none of the rest. */

/** A review has one checklist, whose answer is stored under this. */
export const CHECKLIST_KEY = 'checklist';
/** The entry that holds the overall notes. No check has this id. */
export const OVERALL = '';
