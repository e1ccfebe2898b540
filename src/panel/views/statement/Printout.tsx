import React, { type PropsWithChildren, useEffect } from 'react';
import { createPortal } from 'react-dom';

/** Leaves the rest of Grafana off the paper, and undoes its dark, fixed-height page. */
const STYLE = `
.burstline-printout { display: none }
@media print {
  @page { size: auto; margin: 16mm }
  html, body { height: auto !important; overflow: visible !important; position: static !important; background: #fff !important; color-scheme: light !important }
  body > :not(.burstline-printout) { display: none !important }
  .burstline-printout { display: block; color: #000; font-size: 10pt }
}`;

/** Prints its children alone, and calls `onDone` when the print dialog has closed. */
export function Printout({ onDone, children }: PropsWithChildren<{ onDone: () => void }>) {
  useEffect(() => {
    window.addEventListener('afterprint', onDone);
    window.print();
    return () => window.removeEventListener('afterprint', onDone);
  }, [onDone]);
  return createPortal(
    <div className="burstline-printout">
      <style>{STYLE}</style>
      {children}
    </div>,
    document.body
  );
}
