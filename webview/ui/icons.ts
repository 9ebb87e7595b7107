import add from '@vscode/codicons/src/icons/add.svg';
import arrowDown from '@vscode/codicons/src/icons/arrow-down.svg';
import arrowUp from '@vscode/codicons/src/icons/arrow-up.svg';
import check from '@vscode/codicons/src/icons/check.svg';
import checklist from '@vscode/codicons/src/icons/checklist.svg';
import chevronDown from '@vscode/codicons/src/icons/chevron-down.svg';
import chevronRight from '@vscode/codicons/src/icons/chevron-right.svg';
import close from '@vscode/codicons/src/icons/close.svg';
import code from '@vscode/codicons/src/icons/code.svg';
import comment from '@vscode/codicons/src/icons/comment.svg';
import commentDiscussion from '@vscode/codicons/src/icons/comment-discussion.svg';
import copy from '@vscode/codicons/src/icons/copy.svg';
import diff from '@vscode/codicons/src/icons/diff.svg';
import diffIgnored from '@vscode/codicons/src/icons/diff-ignored.svg';
import diffModified from '@vscode/codicons/src/icons/diff-modified.svg';
import diffMultiple from '@vscode/codicons/src/icons/diff-multiple.svg';
import diffRemoved from '@vscode/codicons/src/icons/diff-removed.svg';
import diffRenamed from '@vscode/codicons/src/icons/diff-renamed.svg';
import discard from '@vscode/codicons/src/icons/discard.svg';
import edit from '@vscode/codicons/src/icons/edit.svg';
import ellipsis from '@vscode/codicons/src/icons/ellipsis.svg';
import error from '@vscode/codicons/src/icons/error.svg';
import fileMedia from '@vscode/codicons/src/icons/file-media.svg';
import gitCompare from '@vscode/codicons/src/icons/git-compare.svg';
import goToFile from '@vscode/codicons/src/icons/go-to-file.svg';
import info from '@vscode/codicons/src/icons/info.svg';
import insert from '@vscode/codicons/src/icons/insert.svg';
import issueReopened from '@vscode/codicons/src/icons/issue-reopened.svg';
import lightbulb from '@vscode/codicons/src/icons/lightbulb.svg';
import listTree from '@vscode/codicons/src/icons/list-tree.svg';
import pass from '@vscode/codicons/src/icons/pass.svg';
import pin from '@vscode/codicons/src/icons/pin.svg';
import question from '@vscode/codicons/src/icons/question.svg';
import recordKeys from '@vscode/codicons/src/icons/record-keys.svg';
import replace from '@vscode/codicons/src/icons/replace.svg';
import reply from '@vscode/codicons/src/icons/reply.svg';
import search from '@vscode/codicons/src/icons/search.svg';
import send from '@vscode/codicons/src/icons/send.svg';
import sparkle from '@vscode/codicons/src/icons/sparkle.svg';
import splitHorizontal from '@vscode/codicons/src/icons/split-horizontal.svg';
import strikethrough from '@vscode/codicons/src/icons/strikethrough.svg';
import trash from '@vscode/codicons/src/icons/trash.svg';
import unfold from '@vscode/codicons/src/icons/unfold.svg';
import warning from '@vscode/codicons/src/icons/warning.svg';

/** Codicons, drawn as masks: no font to fetch, and one element for each use. They load after the app. */
export const ICONS = {
  add,
  arrowDown,
  arrowUp,
  check,
  checklist,
  chevronDown,
  chevronRight,
  close,
  code,
  comment,
  commentDiscussion,
  copy,
  diff,
  diffIgnored,
  diffModified,
  diffMultiple,
  diffRemoved,
  diffRenamed,
  discard,
  edit,
  ellipsis,
  error,
  fileMedia,
  gitCompare,
  goToFile,
  info,
  insert,
  issueReopened,
  lightbulb,
  listTree,
  pass,
  pin,
  question,
  recordKeys,
  replace,
  reply,
  search,
  send,
  sparkle,
  splitHorizontal,
  strikethrough,
  trash,
  unfold,
  warning,
};
