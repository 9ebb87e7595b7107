import { randomUUID } from 'node:crypto';
import { escapeHtml } from '../../core/export/html';
import { htmlDocument } from '../../core/html-document';
import { codeBlocksIn, tidied } from '../../core/pull-requests/fences';
import {
  hasNews,
  ITEM_LABELS,
  RESULTS_ACTIONS,
  type Preview,
  type PreviewItem,
} from '../../core/pull-requests/preview';
import { capitalised } from '../../core/text/words';
import { joined } from '../../core/widgets/words';
import { PREVIEW_STYLE } from './preview-style';

const RESULT_SIGNS = { failed: '✕', skipped: '–', open: '○', passed: '✓' };

const SCRIPT = `
const host = acquireVsCodeApi();
const [post, approve] = ['post', 'approve'].map((id) => document.getElementById(id));
const items = [...document.querySelectorAll('.item input')];
const update = () => {
  const chosen = items.filter((item) => item.checked).length;
  const hasNews = items.length > 0 ? chosen > 0 : 'news' in post.dataset;
  post.disabled = !hasNews && !approve?.checked;
  post.textContent = approve?.checked
    ? hasNews ? 'Post and approve' : 'Approve'
    : chosen < items.length ? 'Post ' + chosen + ' of ' + items.length : 'Post';
};
addEventListener('change', update);
update();
post.onclick = () => {
  const skipped = items.flatMap((item, index) => (item.checked ? [] : [index]));
  host.postMessage({ skipped, approves: approve?.checked ?? false });
  for (const control of [post, approve, ...items]) if (control) control.disabled = true;
  post.textContent = 'Posting…';
};
document.getElementById('cancel').onclick = () => host.postMessage('cancel');
`;

/** An element that holds only text, or nothing if there is none. */
function element(tag: string, className: string, text: string | undefined): string {
  return text ? `<${tag} class="${className}">${escapeHtml(text)}</${tag}>` : '';
}

function paragraphs(text: string): string {
  return tidied(text)
    .split('\n\n')
    .map((paragraph) => element('p', 'words', paragraph))
    .join('');
}

/** Only fences are drawn. Other Markdown could hide a part of what is posted, as a link or a comment does. */
function messageHtml(markdown: string, index: number): string {
  let at = 0;
  const parts = codeBlocksIn(markdown).flatMap(({ start, end, language, lines }) => {
    const [opening = ''] = markdown.slice(start, end).split('\n', 1);
    if (!/^`{3,}(suggestion)?$/.test(opening)) return [];
    const before = paragraphs(markdown.slice(at, start));
    const code = lines.map(({ value }) => value).join('\n');
    at = end;
    if (language !== 'suggestion') return before + element('pre', 'quote', code);
    const label = code ? 'Suggested change' : 'Suggested change: remove these lines';
    return before + element('p', 'muted label', label) + element('pre', 'suggestion', code);
  });
  const label = index > 0 ? element('p', 'muted label', 'Reply') : '';
  return `<div class="message">${label}${parts.join('')}${paragraphs(markdown.slice(at))}</div>`;
}

function itemHtml(item: PreviewItem, isChosen: boolean): string {
  const { thread, kind, where, reason, quote, answers, texts } = item;
  return `<section class="item">
<label><input type="checkbox"${isChosen ? ' checked' : ''}> <b>${ITEM_LABELS[kind]}</b> ${element('code', 'where', where)} ${element('span', 'muted id', thread)}</label>
${element('p', 'muted reason', reason ? `${capitalised(reason)}.` : answers)}
${element('pre', 'lines', quote)}${texts.map(messageHtml).join('')}
</section>`;
}

function resultsHtml({ results, action }: NonNullable<Preview['checklist']>): string {
  const { title, tally, groups, notes } = results;
  const lists = groups.map(({ result, label, checks }) => {
    const sign = `<span class="sign ${result}" aria-hidden="true">${RESULT_SIGNS[result]}</span>`;
    const rows = checks.map(
      ({ check, note }) =>
        `<li>${sign}${escapeHtml(check)}${element('p', 'words note', note)}</li>`,
    );
    return `<h3>${label}</h3><ul>${rows.join('')}</ul>`;
  });
  return `<p>${RESULTS_ACTIONS[action]}</p>
<section class="results">${element('h2', '', `Checklist: ${title}`)}${element('p', '', tally)}
${lists.join('')}${notes ? `<h3>Notes</h3>${element('p', 'words note', notes)}` : ''}</section>`;
}

/** It is never ticked beforehand. */
function approvalHtml({ pullRequest: { name, head }, checklist }: Preview): string {
  if (!checklist) return '';
  const { noApproval } = checklist;
  const label = `Approve ${name.toLowerCase()} at ${head.slice(0, 7)}`;
  return `<label class="approval"><input type="checkbox" id="approve"${noApproval ? ' disabled' : ''}> <span>${escapeHtml(label)} ${element('span', 'muted why', noApproval)}</span></label>`;
}

export function previewPage(
  preview: Preview,
  { problem, skipped = [] }: { problem?: string; skipped?: number[] },
): string {
  const { pullRequest, review, account, items, held, notices, checklist } = preview;
  const { name, title, url, author, branch } = pullRequest;
  const nonce = randomUUID();
  const policy = `default-src 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'`;
  const heldRows = held.map(({ thread, reason }) =>
    element('li', '', `${thread} stays here: ${reason}`),
  );
  const isEmpty = !checklist && items.length === 0;
  return htmlDocument({
    title: 'Preview',
    policy,
    head: `<style nonce="${nonce}">${PREVIEW_STYLE}</style>`,
    body: `<main tabindex="0"><div class="column">
${element('h1', '', `${name}: ${title}`)}
${element('p', 'muted facts', joined(' · ', url, branch, author && `by ${author}`))}
${element('p', 'muted facts', `From the review “${review.title}”${account ? `, posted as ${account}` : ''}`)}
${notices.map((notice) => element('p', 'notice', notice)).join('')}
${isEmpty ? '<p>The pull request has all that there is to post. Add a comment or a reply, and push again.</p>' : ''}
${items.map((item, index) => itemHtml(item, !skipped.includes(index))).join('')}
${checklist ? resultsHtml(checklist) : ''}
${held.length > 0 ? `<ul class="held muted">${heldRows.join('')}</ul>` : ''}
</div></main>
<footer><div class="column">
${problem ? `<p class="notice problem" role="alert">${escapeHtml(problem)}</p>` : ''}
${approvalHtml(preview) || '<span class="muted approval">Comments only: this neither approves nor requests changes.</span>'}
<span class="buttons"><button id="post"${hasNews(preview) ? ' data-news' : ''} disabled>Post</button><button id="cancel">Cancel</button></span>
</div></footer>
<script nonce="${nonce}">${SCRIPT}</script>`,
  });
}
