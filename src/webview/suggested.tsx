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
            {question.split('`').map((part, position) => (position % 2 ? <code>{part}</code> : part))}
          </button>
        </li>
      ))}
    </ul>
  );
}
