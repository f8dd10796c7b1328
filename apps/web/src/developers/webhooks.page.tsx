import { useMutation } from '@tanstack/react-query';
import { Eye } from 'lucide-react';
import type { ReactNode } from 'react';
import { unwrap } from '#client';
import { api, Button, Empty, ErrorNotice, Paged, Section } from '#ui';
import { DeliveryLog } from './delivery-log.tsx';
import { DevelopersPage } from './developers-page.tsx';
import { NewWebhookButton } from './new-webhook-button.tsx';
import { GraceNote, RotateSecretButton } from './rotate-secret-button.tsx';
import { SecretDialog } from './secret-dialog.tsx';
import { WebhookCard } from './webhook-card.tsx';

function AccountSecretCard(): ReactNode {
  // Fetched only on request, so that the secret is not in the page until someone wants it.
  const reveal = useMutation({ mutationFn: () => unwrap(api.GET('/v1/webhooks/secret')) });
  return (
    <div className="card row spread webhook-card">
      <div className="stack tight">
        <h3>For a single job</h3>
        <p className="soft">
          A job that is started with a <code>webhook_url</code> reports there, signed with your account’s secret.
        </p>
        <ErrorNotice error={reveal.error} />
      </div>
      <div className="row">
        <Button icon={Eye} busy={reveal.isPending} onClick={() => reveal.mutate()}>
          Show secret
        </Button>
        <RotateSecretButton
          owner="your account"
          rotate={(body) => unwrap(api.POST('/v1/webhooks/secret/rotate', { body }))}
        />
      </div>
      {reveal.data && (
        <SecretDialog
          title="Your account’s secret"
          secret={reveal.data.secret}
          note={<GraceNote until={reveal.data.previous_secret_expires_at} />}
          onClose={reveal.reset}
        >
          Your server needs it to check that a delivery came from us.
        </SecretDialog>
      )}
    </div>
  );
}

export function WebhooksPage(): ReactNode {
  return (
    <DevelopersPage>
      <Section title="Webhooks" actions={<NewWebhookButton />}>
        <Paged
          queryKey={['webhooks']}
          fetchPage={() => unwrap(api.GET('/v1/webhooks'))}
          // Any attempt, at any time, can change a webhook's health.
          isChanging={() => true}
          empty={<Empty title="No webhooks yet">A webhook tells your server when any of your jobs ends.</Empty>}
        >
          {(webhooks) => (
            <ul className="stack">
              {webhooks.map((webhook) => (
                <WebhookCard key={webhook.id} webhook={webhook} />
              ))}
            </ul>
          )}
        </Paged>
        <AccountSecretCard />
      </Section>
      <DeliveryLog />
    </DevelopersPage>
  );
}
