import type { VNode } from 'preact';
import type { slideDeck } from '../../../src/core/widgets/kinds/slide-deck';
import type { SpecOf } from '../../../src/core/widgets/widget';
import { CodeSample, Image, Prose, toneOf } from '../parts';
import { Chart } from '../parts/chart/chart';
import { Metrics } from '../parts/chart/metrics';

type Deck = SpecOf<typeof slideDeck>;

interface SlideProps {
  slide: Deck['slides'][number];
  theme: Deck['theme'];
}

/** The layout sets the type and the alignment. Whatever a slide holds is shown, in any layout. */
export function Slide({ slide, theme }: SlideProps): VNode {
  const { layout, section, title, subtitle, quote, attribution, image, chart, code } = slide;
  const colour = slide.accent ?? theme;
  const tone = colour === 'ink' ? 'plain' : toneOf(colour);
  const heading = title ?? section;
  const eyebrow = [title !== undefined && section, slide.eyebrow].filter(Boolean).join(' · ');
  return (
    <div class={`slide tone-${tone}`} data-layout={layout ?? (quote ? 'quote' : 'bullets')}>
      {(eyebrow || heading || subtitle) && (
        <div class="slide-head">
          {eyebrow && <span class="slide-eyebrow muted">{eyebrow}</span>}
          {heading && <strong>{heading}</strong>}
          {subtitle && <span class="slide-subtitle muted">{subtitle}</span>}
        </div>
      )}
      {quote && <blockquote class="slide-quote">{quote}</blockquote>}
      {attribution && <span class="muted">— {attribution}</span>}
      <Metrics metrics={slide.kpis} />
      {chart && <Chart {...chart} />}
      {(image ?? slide.image_caption) && (
        <div class="slide-image">
          {image && (
            <Image attributes={{ src: image, alt: slide.image_caption ?? heading ?? '' }} />
          )}
          {slide.image_caption && <span class="muted">{slide.image_caption}</span>}
        </div>
      )}
      {code && <CodeSample code={code} language={slide.code_language} />}
      <Prose text={slide.body_md} />
      {(slide.left_md ?? slide.right_md) && (
        <div class="slide-columns">
          <div>
            <Prose text={slide.left_md} />
          </div>
          <div>
            <Prose text={slide.right_md} />
          </div>
        </div>
      )}
      {slide.footer && <span class="slide-footer muted">{slide.footer}</span>}
    </div>
  );
}
