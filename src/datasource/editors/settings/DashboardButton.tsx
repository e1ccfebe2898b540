import React, { useState } from 'react';

import type { Book } from '../../../analysis/book/Book';
import { messageOf } from '../../../analysis/words';
import { download } from '../../../editors/download';
import { Action, Problem } from '../../../editors/form';
import type { Sharing } from '../../types';
import { customerDashboard } from './customerDashboard';

export function DashboardButton({ book, name, sharing }: { book: Book; name: string; sharing: Sharing }) {
  const [failure, setFailure] = useState('');
  const save = () => {
    try {
      download(['statement', name], 'json', JSON.stringify(customerDashboard(book, name, sharing), null, 2));
      setFailure('');
    } catch (error) {
      setFailure(messageOf(error));
    }
  };
  return (
    <>
      <Action icon="download-alt" aria-label={`Dashboard for ${name}`} onClick={save}>
        Dashboard
      </Action>
      {failure && <Problem>{failure}</Problem>}
    </>
  );
}
