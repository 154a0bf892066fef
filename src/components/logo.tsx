export function Logo({ className }: { className?: string }) {
  return (
    <svg viewBox="0 0 32 32" aria-hidden className={className}>
      <rect width="32" height="32" rx="8" className="fill-accent-solid" />
      <path
        d="M7 12.5c3-4 6-4 9 0s6 4 9 0M7 19.5c3-4 6-4 9 0s6 4 9 0"
        className="fill-none stroke-white"
        strokeWidth="2.5"
        strokeLinecap="round"
      />
    </svg>
  );
}
