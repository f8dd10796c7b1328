import { Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { type Schemas, unwrap } from '#client';
import { api, Button, type Column, ConfirmDialog, Empty, Field, Moment, Paged, refreshAll, Section, Table } from '#ui';
import { DevelopersPage } from './developers-page.tsx';
import { SecretDialog } from './secret-dialog.tsx';
import { CapButton, CapField, capOf, Spending } from './spending-cap.tsx';

type ApiKey = Schemas['ApiKey'];

function CreateKeyButton(): ReactNode {
  const [name, setName] = useState<string>();
  const [cap, setCap] = useState('');
  const [secret, setSecret] = useState<string>();
  const create = async (): Promise<void> => {
    setSecret((await unwrap(api.POST('/v1/api-keys', { body: { name, spending_cap: capOf(cap) } }))).key);
    setCap('');
    void refreshAll();
  };
  return (
    <>
      <Button variant="primary" icon={Plus} onClick={() => setName('')}>
        New key
      </Button>
      {name !== undefined && (
        <ConfirmDialog
          title="New API key"
          confirmLabel="Create key"
          onConfirm={create}
          onClose={() => setName(undefined)}
        >
          <Field
            label="Name"
            placeholder="Where it will be used"
            required
            maxLength={60}
            value={name}
            onChange={setName}
          />
          <CapField value={cap} onChange={setCap} />
        </ConfirmDialog>
      )}
      {secret && name === undefined && (
        <SecretDialog title="Your new key" secret={secret} onClose={() => setSecret(undefined)}>
          Copy it now: it is not shown again. Whoever has it can spend your credits.
        </SecretDialog>
      )}
    </>
  );
}

function RevokeButton({ apiKey: { id, name } }: { apiKey: ApiKey }): ReactNode {
  const [asking, setAsking] = useState(false);
  const revoke = (): Promise<void> =>
    unwrap(api.DELETE('/v1/api-keys/{id}', { params: { path: { id } } })).then(refreshAll);
  return (
    <>
      <Button aria-label={`Revoke ${name}`} onClick={() => setAsking(true)}>
        Revoke
      </Button>
      {asking && (
        <ConfirmDialog
          title="Revoke this key?"
          confirmLabel="Revoke key"
          danger
          onConfirm={revoke}
          onClose={() => setAsking(false)}
        >
          <p>
            Anything that uses <strong>{name}</strong> stops working at once.
          </p>
        </ConfirmDialog>
      )}
    </>
  );
}

const COLUMNS: Column<ApiKey>[] = [
  { title: 'Name', cell: ({ name }) => name },
  { title: 'Key', cell: ({ hint }) => <code>{hint}</code> },
  { title: 'Created', cell: ({ created_at }) => <Moment at={created_at} /> },
  { title: 'Last used', cell: ({ last_used_at }) => (last_used_at ? <Moment at={last_used_at} /> : 'Never') },
  { title: 'Credits spent', cell: (apiKey) => <Spending apiKey={apiKey} /> },
  {
    title: 'Actions',
    hideTitle: true,
    cell: (apiKey) => (
      <div className="row key-actions">
        <CapButton apiKey={apiKey} />
        <RevokeButton apiKey={apiKey} />
      </div>
    ),
  },
];

export function ApiKeysPage(): ReactNode {
  return (
    <DevelopersPage>
      <Section title="API keys" actions={<CreateKeyButton />}>
        <Paged
          queryKey={['api-keys']}
          fetchPage={(cursor) => unwrap(api.GET('/v1/api-keys', { params: { query: { cursor } } }))}
          empty={<Empty title="No keys yet">A key lets a script or the command line act as you.</Empty>}
        >
          {(keys) => <Table label="API keys" columns={COLUMNS} rows={keys} rowKey={({ id }) => id} />}
        </Paged>
      </Section>
      <Section title="Try a key">
        <pre>{`curl ${location.origin}/v1/me/credits \\\n  --header "Authorization: Bearer $STEMHOUSE_API_KEY"`}</pre>
      </Section>
    </DevelopersPage>
  );
}
