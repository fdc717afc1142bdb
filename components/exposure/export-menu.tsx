import { useMutation } from '@tanstack/react-query';
import { Braces, Download, Sheet } from 'lucide-react';
import { usePost } from '@/components/hooks';
import { Button, download, Menu, MenuItem, MenuLabel, Spinner, StateMark } from '@/components/ui';
import { counted } from '@/lib/base/text/sentence';
import { useFilter } from './use-filter';

export function ExportMenu({ rows }: { rows: number }) {
  const { filter, isFiltered } = useFilter();
  const post = usePost();
  const save = useMutation({
    networkMode: 'always',
    mutationFn: async (format: 'csv' | 'json') => {
      const response = await post('exposure/export', { filter, format });
      download(`exposure.${format}`, await response.blob());
    },
  });
  return (
    <>
      {save.isPending && <Spinner label="Exporting" />}
      {save.error && (
        <span role="alert" title={save.error.message} className="flex max-w-sm">
          <StateMark state="error">Not exported: {save.error.message}</StateMark>
        </span>
      )}
      <Menu
        trigger={
          <Button icon={Download} disabled={!rows}>
            Export
          </Button>
        }
      >
        <MenuLabel>{counted(rows, isFiltered ? 'filtered row' : 'row')}</MenuLabel>
        <MenuItem icon={Sheet} onSelect={() => save.mutate('csv')}>
          CSV
        </MenuItem>
        <MenuItem icon={Braces} onSelect={() => save.mutate('json')}>
          JSON
        </MenuItem>
      </Menu>
    </>
  );
}
