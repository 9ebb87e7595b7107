import commentDiscussion from '@vscode/codicons/src/icons/comment-discussion.svg';
import diffMultiple from '@vscode/codicons/src/icons/diff-multiple.svg';
import discard from '@vscode/codicons/src/icons/discard.svg';
import { addIcon } from './styles';

// Several parts that load on demand share these, and import this file for them.
for (const [name, svg] of Object.entries({ commentDiscussion, diffMultiple, discard })) addIcon(name, svg);
