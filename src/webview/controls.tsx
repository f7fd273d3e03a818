import type { ComponentChildren } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { send } from './host';

const COPIED_MS = 1500;

export function Icon({ name }: { name: string }) {
  return <span class={`codicon codicon-${name}${name === 'loading' ? ' codicon-modifier-spin' : ''}`} aria-hidden />;
}

interface IconButtonProps {
  icon: string;
  label: string;
  pressed?: boolean;
  expanded?: boolean;
  onClick: () => void;
}

export function IconButton({ icon, label, pressed, expanded, onClick }: IconButtonProps) {
  return (
    <button
      class="icon-button"
      title={label}
      aria-label={label}
      aria-pressed={pressed}
      aria-expanded={expanded}
      onClick={onClick}
    >
      <Icon name={icon} />
    </button>
  );
}

export function CopyButton({ label, text }: { label: string; text: () => string }) {
  const [copied, setCopied] = useState(false);
  useEffect(() => {
    if (!copied) return;
    const timer = setTimeout(() => setCopied(false), COPIED_MS);
    return () => clearTimeout(timer);
  }, [copied]);
  const copy = () => {
    send({ type: 'copy', text: text() });
    setCopied(true);
  };
  return <IconButton icon={copied ? 'check' : 'copy'} label={copied ? 'Copied' : label} onClick={copy} />;
}

interface FoldProps {
  title: ComponentChildren;
  /** Applies until the user opens or closes the fold. */
  open?: boolean;
  children: ComponentChildren;
}

export function Fold({ title, open = false, children }: FoldProps) {
  const [chosen, setChosen] = useState<boolean>();
  const isOpen = chosen ?? open;
  return (
    <div class="fold">
      <button class="fold-title" aria-expanded={isOpen} onClick={() => setChosen(!isOpen)}>
        <Icon name={isOpen ? 'chevron-down' : 'chevron-right'} />
        <span>{title}</span>
      </button>
      {isOpen && <div class="fold-body">{children}</div>}
    </div>
  );
}

interface NoticeProps {
  text: string;
  action?: string;
  onAction?: () => void;
  /** Further buttons. */
  children?: ComponentChildren;
}

export function Notice({ text, action, onAction, children }: NoticeProps) {
  return (
    <div class={action ? 'notice boxed' : 'notice'}>
      <Icon name="warning" />
      <div>
        <p>{text}</p>
        {action && (
          <button class="button" onClick={onAction}>
            {action}
          </button>
        )}
        {children}
      </div>
    </div>
  );
}

/** A name that the check did not find. */
export function Flagged({ name }: { name: string }) {
  return (
    <mark title="Not found in the cited sources">
      {name}
      <span class="unseen"> (not in the cited sources)</span>
    </mark>
  );
}
