/*
 * The two ways in which a plan names a file that it will not change. Each makes an edit of that file
 * a departure, so they are read narrowly. U+E000 stands for a path, and U+E001 for other code.
 */

const EDIT = String.raw`(?:touch|modif|edit|chang|alter|delet|remov|rewrit|updat|renam)\w*`;
const ALL_IN = String.raw`(?:the )?(?:existing )?(?:(?:any(?:thing)?|files?|code|any files?) (?:(?:in|under|inside) )?)?`;
const AS_IT_IS = String.raw`(?:alone|untouched|unchanged|unmodified|as[ -](?:it )?is|as they are)\b`;

const KEPT_BEFORE = new RegExp(
  String.raw`(?:(?:\b(?:not|never|without|avoid|no need to)|n['’]t) ${EDIT}(?:(?:,| or| and) ${EDIT})*|\bno (?:changes?|edits?) (?:needed )?(?:to|in|under)):? ${ALL_IN}$|(?:不要|禁止|不得|无需|不)(?:修改|改动|改|动|删除) ?$`,
  'i',
);
/** "Do not change `x.ts`'s exports" lets the rest of the file change. */
const ONLY_A_PART =
  /^(?:['’]s\b| (?:behaviou?r|api|interface|exports?|signatures?|format|logic|except|beyond|other than)\b| ?[中里的内])/i;
const KEPT_AFTER = new RegExp(
  String.raw`^ ?(?:[(（:—–-] ?)?(?:(?:is|are|stays?|remains?|(?:must|should|will) (?:stay|remain|be left)) ${AS_IT_IS}|(?:unchanged|untouched|no changes?(?: needed)?) ?(?:$|[.,)）])|(?:do not|don['’]t|never) ${EDIT} ?(?:$|[.,)）])|(?:must|should|will|is|are) not (?:to )?(?:be )?${EDIT})|^ ?[はを](?:変更|修正|編集)しない|^ ?[은는을를] ?(?:수정|변경)하지`,
  'i',
);
const LEFT_AS_IT_IS = new RegExp(`^ ${AS_IT_IS}`, 'i');

/** `lead` and `tail` are the words of a sentence before and after a path, or a list of paths. */
export function saysKept(lead: string, tail: string): boolean {
  if (KEPT_BEFORE.test(lead)) return !ONLY_A_PART.test(tail);
  return (
    KEPT_AFTER.test(tail) || (/\b(?:leave|keep) (?:the )?$/i.test(lead) && LEFT_AS_IT_IS.test(tail))
  );
}

const PLACE = String.raw`(?:(?:[\w\ue001'’-]+ ){0,4}(?:in|from|of|at) )?(?:the )?(?:existing )?\(?$`;
const MODEL = new RegExp(
  String.raw`\b(?:follow(?:s|ing)?|mirror(?:s|ing)?|like|see|per|similar to|same as|based on|modell?ed (?:on|after)|as (?:done )?in)[:,]? ${PLACE}|(?:参考|参照|仿照) ?$`,
  'i',
);
const TOOL = new RegExp(
  String.raw`\b(?:via|through|using|(?:re)?use|with) (?:(?:the|existing|shared|same) )*(?:[\w\ue001-]+ )?(?:helpers?|util\w*|patterns?|conventions?) (?:in|from|of) $|\b(?:via|reuse) $`,
  'i',
);

/** Whether the words that lead up to a path hold it up as an example, or as a tool to use. */
export function saysReference(lead: string): boolean {
  return TOOL.test(lead) || (MODEL.test(lead) && !/\bthe following\b/i.test(lead));
}
