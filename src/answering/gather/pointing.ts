const THING = 'file|module|script|page|document|doc|buffer|tab|code|class|function|method|component|test|config';
const POINTS_AT_EDITOR = new RegExp(
  [
    String.raw`\bthis (?:(?:whole|entire|source|test|config|untitled|unsaved) )?(?:${THING})\b(?![ -]?base)`,
    String.raw`\b(?:current|currently open|open|opened|active|untitled|unsaved) (?:file|document|editor|buffer|tab|text)\b(?<!\b(?:to|i|we|you|it|an|each|every|a) \w+ \w+)`,
    String.raw`\b(?:the|my) selection\b|\b(?:selected|highlighted) (?:code|text|lines?)\b`,
    String.raw`\b(?:file|code) (?:that )?I(?:'m| am| have)? (?:in|on|open|opened|looking at|editing|reading|viewing)\b`,
    String.raw`\b(?:going on|happens|happening|wrong|defined|changed|happened|bugs?) (?:in )?here\b`,
    String.raw`^why (?:is|was) this (?:like this|here|needed|added|changed)\W*$`,
    String.raw`^(?:please )?(?:explain|summari[sz]e|describe|review|what is|what's|what does|how does) this(?: do| work| for| about)?\W*$`,
  ].join('|'),
  'i',
);

/** Whether a question speaks of what the editor shows. "This project" and "how do I open a file" do not. */
export const pointsAtEditor = (question: string) => POINTS_AT_EDITOR.test(question.trim());
