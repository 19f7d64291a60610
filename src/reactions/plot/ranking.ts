import { type SpanTable, sharesOf } from '../spans.js';

export interface NamedReaction {
  reaction: number;
  /** Its index and name. */
  label: string;
  /** As a percentage; empty when nothing can react. */
  share: string;
  fraction: number;
  isHighlighted: boolean;
}

const LONGEST_NAME = 56;

/** The reactions of a plot, likeliest first. */
export class Ranking {
  private readonly shares: Float64Array | null;
  private readonly ranked: number[];
  private readonly nameOf: (reaction: number) => string;
  private readonly highlighted?: number;

  constructor(spans: SpanTable, nameOf: (reaction: number) => string, highlighted?: number) {
    const shares = sharesOf(spans);
    this.shares = shares;
    this.ranked = Array.from({ length: spans.offsets.length - 1 }, (_, reaction) => reaction);
    if (shares) this.ranked.sort((a, b) => shares[b] - shares[a]);
    this.nameOf = nameOf;
    this.highlighted = highlighted;
  }

  /** The `count` likeliest and the highlighted one, and all others. */
  split(count: number): { named: NamedReaction[]; others: number[]; othersLabel: string } {
    const { ranked, highlighted } = this;
    const isNamed = (reaction: number, rank: number): boolean => rank < count || reaction === highlighted;
    const named = ranked.filter(isNamed).map((reaction) => ({
      reaction,
      label: `#${reaction}  ${printable(this.nameOf(reaction).trim())}`,
      share: this.percentage([reaction]),
      fraction: this.shares?.[reaction] ?? 0,
      isHighlighted: reaction === highlighted,
    }));
    const others = ranked.filter((reaction, rank) => !isNamed(reaction, rank));
    const share = this.percentage(others);
    return {
      named,
      others,
      othersLabel: `${others.length.toLocaleString('en')} more${share && `  (${share})`}`,
    };
  }

  private percentage(reactions: number[]): string {
    const { shares } = this;
    if (!shares) return '';
    const percent = 100 * reactions.reduce((sum, reaction) => sum + shares[reaction], 0);
    return `${percent > 0 && percent < 1e-3 ? percent.toExponential(1) : Number(percent.toPrecision(3))}%`;
  }
}

/** Vega escapes markup, but XML has no way to hold a control character. */
function printable(name: string): string {
  const characters = [...name.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD')];
  return characters.slice(0, LONGEST_NAME).join('') + (characters.length > LONGEST_NAME ? '…' : '');
}
