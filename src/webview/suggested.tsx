interface SuggestedProps {
  label: string;
  questions: string[];
  onAsk: (question: string) => void;
}

/** Questions that a click asks. */
export function Suggested({ label, questions, onAsk }: SuggestedProps) {
  if (questions.length === 0) return null;
  return (
    <ul class="suggestions" aria-label={label}>
      {questions.map((question) => (
        <li>
          <button onClick={() => onAsk(question)}>
            <QuestionText text={question} />
          </button>
        </li>
      ))}
    </ul>
  );
}

/** A question is no Markdown, but a name between two backticks reads better as code. */
export function QuestionText({ text }: { text: string }) {
  const parts = text.split(/(?<!`)`([^`\s]+)`(?!`)/);
  return <>{parts.map((part, position) => (position % 2 ? <code>{part}</code> : part))}</>;
}
