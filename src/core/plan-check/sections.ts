import type { Plan } from './read-plan';
import type { Hint } from './result';

interface Section {
  names: RegExp;
  text: string;
  comment: string;
}

const CONTEXT: Section = {
  names:
    /\b(?:context|background|overview|summary|goals?|problem|motivation|purpose|objectives?|why|introduction|rationale|current state|user story|tl;dr|kontext|hintergrund|ziele?|context[eo]|objectifs?|objetivos?)\b|контекст|цел[ьи]|背景|概述|概要|概览|目标|目標|目的|问题|现状|現状|简介|摘要|上下文|課題|はじめに|サマリ|배경|개요|목표|목적|요약|문제/i,
  text: 'The plan has no context section.',
  comment:
    'Add a short context section that says what the problem is and why this change is needed.',
};
const FILES: Section = {
  names:
    /\b(?:files?|(?:directory|project|folder) (?:structure|layout)|affected|touchpoints|datei(?:en)?|fichiers?|archivos?|arquivos?)\b|файл|文件|目录结构|改动范围|ファイル|ディレクトリ構[成造]|変更箇所|파일|디렉[터토]리 구조/i,
  text: 'The plan has no section that lists its files.',
  comment: 'Add a section that lists the files you will create, modify or delete.',
};
export const VERIFICATION: Section = {
  names:
    /\b(?:verif\w+|validat\w+|tests?|testing|acceptance|success criteria|done when|definition of done|qa|checks|vérif\w+|prüfung|pruebas|testes)\b|проверк|тест|验证|测试|验收|完成标准|完成定义|驗證|測試|検証|テスト|確認|完了条件|受け?入れ?|검증|테스트|확인|완료 (?:조건|기준)/i,
  text: 'The plan has no verification section.',
  comment: 'Add a verification section with the tests or commands that will show the change works.',
};

const PLAN_WORDS =
  /\b(?:plan|steps?|tasks?|phases?|implementation|approach|proposed changes)\b|计划|計画|方案|步骤|任务|实施|手順|タスク|実装|계획|단계|작업|구현/i;
const MIN_PLAN_LENGTH = 300;

export function sectionHints(plan: Plan): Hint[] {
  const { headings, labels, mentions } = plan;
  const changes = mentions.filter(
    ({ action, shape }) => action !== 'refer' && shape !== 'doubtful',
  );
  const isPlan =
    plan.hasSteps ||
    headings.some((heading) => PLAN_WORDS.test(heading)) ||
    changes.filter(({ isFirm }) => isFirm).length >= 2;
  if (!isPlan || plan.length < MIN_PLAN_LENGTH || plan.isCutShort) return [];

  const titles = [...headings, ...labels];
  return [CONTEXT, FILES, VERIFICATION]
    .filter(({ names }) => !titles.some((title) => names.test(title)))
    .map(({ text, comment }) => ({ kind: 'missing-section', text, comment }));
}
