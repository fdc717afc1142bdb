import { Download, FileCode, ImageIcon } from 'lucide-react';
import { useState } from 'react';
import { Button, download, Menu, MenuItem, StateMark } from '@/components/ui';
import type { Layout } from '@/lib/features/graph/layout';
import { toMermaid } from '@/lib/features/graph/mermaid';
import { paintPng } from './png';

export function ExportMenu({ layout }: { layout: Layout }) {
  const [failed, setFailed] = useState(false);
  async function savePng() {
    const png = await paintPng(layout);
    setFailed(!png);
    if (png) download('routescope-graph.png', png);
  }
  return (
    <>
      {failed && (
        <span role="alert">
          <StateMark state="error">Too big for one image. Filter it first.</StateMark>
        </span>
      )}
      <Menu trigger={<Button icon={Download}>Export</Button>}>
        <MenuItem icon={ImageIcon} onSelect={savePng}>
          PNG image
        </MenuItem>
        <MenuItem
          icon={FileCode}
          onSelect={() => download('routescope-graph.mmd', toMermaid(layout))}
        >
          Mermaid
        </MenuItem>
      </Menu>
    </>
  );
}
