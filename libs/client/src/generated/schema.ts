// Written by `npm run generate` from the OpenAPI document.
export interface paths {
    "/v1/uploads/initialize": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Start an upload
         * @description The bytes go straight to storage, in parts that may be sent in any order and at the same time.
         */
        post: operations["initializeUpload"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/uploads/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Resume an upload */
        get: operations["resumeUpload"];
        put?: never;
        post?: never;
        /** Abort an upload and discard its parts */
        delete: operations["abortUpload"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/uploads/{id}/sign": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Sign parts again */
        post: operations["signUploadParts"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/uploads/{id}/complete": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Finish an upload and probe the file
         * @description Safe to repeat. A refused file costs nothing and is removed from storage.
         */
        post: operations["completeUpload"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/jobs": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Your jobs */
        get: operations["listJobs"];
        put?: never;
        /**
         * Start a separation
         * @description The credits are taken now, and returned if the job fails or is cancelled.
         */
        post: operations["createJob"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/jobs/quote": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** The price of a job, without starting it */
        post: operations["quoteJob"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/jobs/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** A job, with download links once it completes */
        get: operations["getJob"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/jobs/{id}/events": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Follow a job's progress
         * @description Server-sent events. Each `data` is the job: one at once, then one whenever its status, progress or place changes. The stream ends with the job. If it ends sooner, connect again.
         */
        get: operations["streamJobEvents"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/jobs/{id}/cancel": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Cancel a job and get its credits back
         * @description Safe to repeat. The refund is immediate; a running worker stops at its next segment.
         */
        post: operations["cancelJob"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/jobs/{id}/retry": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Run a finished job again, as a new job */
        post: operations["retryJob"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/models": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** The models on offer, and what they can separate */
        get: operations["listModels"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/descriptions/preview": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * How a description is understood
         * @description Free, and needs no file. It refuses exactly the descriptions that a job would refuse.
         */
        post: operations["previewDescription"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/separate": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Upload a file and start its separation, in one call
         * @description Fields may come in any order; with none, you get 2 stems as WAV. The answer comes once the file has been probed. A request that gives no job costs nothing and leaves nothing behind.
         */
        post: operations["separate"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/webhooks": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Your webhooks */
        get: operations["listWebhooks"];
        put?: never;
        /**
         * Register a URL that hears when any of your jobs ends
         * @description It gets a POST whose body is the job, signed in `X-Stemhouse-Signature`. An account holds up to 10 webhooks.
         */
        post: operations["createWebhook"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/webhooks/secret": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** The secret that signs deliveries to a job's own `webhook_url` */
        get: operations["getWebhookAccountSecret"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/webhooks/secret/rotate": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Replace your account's secret
         * @description During the grace period, signatures carry two `v1` values: one for each secret.
         */
        post: operations["rotateWebhookAccountSecret"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/webhooks/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** A webhook */
        get: operations["getWebhook"];
        put?: never;
        post?: never;
        /** Delete a webhook */
        delete: operations["deleteWebhook"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/webhooks/{id}/secret/rotate": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Replace a webhook's secret
         * @description During the grace period, signatures carry two `v1` values: one for each secret.
         */
        post: operations["rotateWebhookSecret"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/webhooks/{id}/test": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Send a test event
         * @description The event is `webhook.test` and the body is a sample job. It is attempted once.
         */
        post: operations["testWebhook"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/webhooks/deliveries": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** The delivery log of your webhooks and your jobs' own URLs */
        get: operations["listWebhookDeliveries"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/webhooks/deliveries/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** A delivery and its attempts */
        get: operations["getWebhookDelivery"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/webhooks/deliveries/{id}/redeliver": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Send a delivery again now
         * @description One more attempt, with the same event id and fresh links. None is added while one is on its way.
         */
        post: operations["redeliverWebhook"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/jobs/{id}/preview": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Light audio and waveforms for listening
         * @description Of a completed job, or with `partial=true` of a queued or running one too. Previews are never scaled by the `gain` of the job, so their level is the same before and after it completes.
         */
        get: operations["getPreview"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/jobs/{id}/downloads": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** The full-quality stems, singly and as a ZIP */
        get: operations["getDownloads"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/jobs/{id}/mixes": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Render the job's stems at levels of your choice
         * @description Free. The same request gives the same mix. A job keeps its ten latest mixes until it expires.
         */
        post: operations["createMix"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/mixes/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** A mix, with its link once it completes */
        get: operations["getMix"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/sample-packs": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Your sample packs */
        get: operations["listSamplePacks"];
        put?: never;
        /**
         * Cut drums into a playable kit
         * @description Free, except that separating first is an ordinary job, charged and refunded as any other.
         */
        post: operations["createSamplePack"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/sample-packs/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** A sample pack and its progress */
        get: operations["getSamplePack"];
        put?: never;
        post?: never;
        /**
         * Delete a pack with its edits and exports
         * @description The file and any completed job stay in the library.
         */
        delete: operations["deleteSamplePack"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/sample-packs/{id}/analyze": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Analyse the same drums with other settings
         * @description Free, and never separates again. Locked clusters are kept exactly, and other edits follow their hits. Settings that the pack already has change nothing, unless it failed or was cancelled.
         */
        post: operations["analyzeSamplePack"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/sample-packs/{id}/cancel": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Stop a pack's work
         * @description Its separation is cancelled and refunded if it is unfinished. A pack that was being analysed again goes back to its last analysis.
         */
        post: operations["cancelSamplePack"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/sample-packs/{id}/kit": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** A pack's hits and samples as edited, with the review queue and suggestions */
        get: operations["getSamplePackKit"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/sample-packs/{id}/explanation": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Why a hit is in its cluster */
        get: operations["explainSamplePackHit"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/sample-packs/{id}/edits": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** The log of edits, and the analysis that it is replayed on */
        get: operations["getSamplePackLog"];
        put?: never;
        /**
         * Edit a pack, undo or redo
         * @description All of the edits are made, or none. Repeating a request has no second effect. If anything else has changed the pack since `base_revision`, the answer is `edit_conflict`.
         */
        post: operations["editSamplePack"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/sample-packs/{id}/audio": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** The drums, the song and the waveform that the hits' times refer to */
        get: operations["getSamplePackAudio"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/sample-packs/{id}/exports": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Build the files of a pack as it now stands
         * @description Free. Later edits do not change it. Asking again for the same files gives the same export.
         */
        post: operations["exportSamplePack"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/sample-pack-exports/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * An export of a pack, with its links once it completes
         * @description A pack keeps its five latest exports until it expires.
         */
        get: operations["getSamplePackExport"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/exports/preview": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** The names and the price that an export would have */
        post: operations["previewExport"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/exports": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Your exports */
        get: operations["listExports"];
        put?: never;
        /**
         * Make a karaoke library of library items and stems
         * @description Free, except that `channels: separate` books an ordinary job for each song that no finished job has separated. Those jobs are booked, and charged, as the plan's cap makes room for them.
         */
        post: operations["createExport"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/exports/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** An export, with each track's result and the link to its ZIP */
        get: operations["getExport"];
        put?: never;
        post?: never;
        /**
         * Delete an export and its ZIP
         * @description An unfinished one is cancelled first. Its sources and finished jobs stay in the library.
         */
        delete: operations["deleteExport"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/exports/{id}/cancel": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Stop an export
         * @description Its unfinished jobs are cancelled and refunded. Finished ones stay, and make the next export cheaper.
         */
        post: operations["cancelExport"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/assets/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** An uploaded file and the result of its probe */
        get: operations["getAsset"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/me/library": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Your files, each with its jobs */
        get: operations["listLibrary"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/me/library/{asset_id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Delete a file and everything made from it
         * @description Its unfinished jobs are cancelled and refunded. The objects leave storage within moments.
         */
        delete: operations["deleteAsset"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/me": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Your profile, plan and limits */
        get: operations["getProfile"];
        put?: never;
        post?: never;
        /**
         * Delete your account
         * @description Removes all files and personal details, refunds unfinished jobs, and ends all keys and sessions. The ledger stays: signing in again gives an empty account with the same balance.
         */
        delete: operations["deleteAccount"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/me/credits": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Your balance */
        get: operations["getCredits"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/me/credits/ledger": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Every change to your balance */
        get: operations["listLedgerEntries"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/pricing": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Prices, plan limits and retention */
        get: operations["getPricing"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/me/data": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Download all of your account's data
         * @description Your profile, and a list each for the ledger, purchases, sessions, keys, uploads, files, jobs, sample packs, exports, webhooks and their deliveries. It holds no secrets and no audio.
         */
        get: operations["downloadAccountData"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/links": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** The operator's terms, privacy policy and support */
        get: operations["getLinks"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/me/usage": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** How much of your plan you use */
        get: operations["getUsage"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/billing/packs": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** The credit packs on sale */
        get: operations["listCreditPacks"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/billing/checkout-session": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Start buying a pack
         * @description The credits arrive, and the plan becomes `paid`, once the payment has succeeded.
         */
        post: operations["createCheckoutSession"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/billing/purchases": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Your purchases
         * @description Checkouts that are `open` or `expired` are left out.
         */
        get: operations["listPurchases"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/billing/purchases/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * One purchase
         * @description Poll this after checkout. While the payment is outstanding it asks Stripe, so it needs no webhook.
         */
        get: operations["getPurchase"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/billing/webhooks/stripe": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Where Stripe sends its events */
        post: operations["receiveStripeEvent"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/api-keys": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Your API keys */
        get: operations["listApiKeys"];
        put?: never;
        /**
         * Create an API key
         * @description An account holds up to 20. A key can do all that its owner can, except that one with a spending cap cannot manage the account or its keys, and is no admin.
         */
        post: operations["createApiKey"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/api-keys/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /** Revoke an API key */
        delete: operations["revokeApiKey"];
        options?: never;
        head?: never;
        /**
         * Set or remove a key's spending cap
         * @description What the key has spent so far counts. Jobs that are booked already still run.
         */
        patch: operations["updateApiKey"];
        trace?: never;
    };
    "/v1/auth/oauth/start": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Begin signing in */
        post: operations["startSignIn"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/auth/oauth/login": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Trade the provider's code for a session
         * @description The first sign-in creates the account.
         */
        post: operations["login"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/auth/refresh": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Renew a session
         * @description The new refresh token comes back the way the old one came. Using a replaced one ends the session.
         */
        post: operations["refreshSession"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/auth/logout": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * End a session
         * @description Name it by refresh token, cookie or access token. All its tokens stop working at once.
         */
        post: operations["logout"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/me/sessions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /**
         * Sign out everywhere
         * @description Ends the sessions on all your devices, this one too. API keys keep working.
         */
        delete: operations["endAllSessions"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/admin/jobs": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Everyone's jobs */
        get: operations["adminListJobs"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/admin/jobs/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * A job with its attempts and ledger entries
         * @description It carries no links: admins do not hear users' audio.
         */
        get: operations["adminGetJob"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/admin/queue": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Both queues as Postgres and SQS see them, and the live workers */
        get: operations["adminGetQueue"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/admin/queue/dead-letters": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** A sample of a queue's dead letters */
        get: operations["adminListDeadLetters"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/admin/queue/redrive": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Move up to 1,000 dead letters back to their queue
         * @description Always safe: a message only wakes a worker, and cannot run or charge a job twice.
         */
        post: operations["adminRedrive"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/admin/users": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Users and their balances */
        get: operations["adminListUsers"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/admin/users/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** One user */
        get: operations["adminGetUser"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/admin/users/{id}/ledger": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** A user's ledger */
        get: operations["adminListLedgerEntries"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/admin/users/{id}/purchases": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** A user's purchases */
        get: operations["adminListPurchases"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/admin/users/{id}/api-keys": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** A user's API keys */
        get: operations["adminListApiKeys"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/admin/users/{id}/suspend": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Suspend a user
         * @description Their keys, sessions and sign-ins get `account_suspended`. Unfinished work is cancelled and refunded, and waiting webhooks fail. Files and credits stay. Safe to repeat.
         */
        post: operations["adminSuspendUser"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/admin/users/{id}/restore": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * End a suspension
         * @description The same keys and sessions work again. Safe to repeat.
         */
        post: operations["adminRestoreUser"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/admin/users/{id}/plan": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Change a user's plan
         * @description `paid` outlasts refunds and disputes. `free` holds until their next purchase. Nothing is deleted.
         */
        post: operations["adminSetPlan"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/admin/users/{id}/revoke-keys": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Revoke one of a user's API keys, or all */
        post: operations["adminRevokeKeys"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/admin/assets": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Everyone's files */
        get: operations["adminListAssets"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/admin/assets/{id}/takedown": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Remove a file, with all that was made from it
         * @description As if its owner had deleted it: stems, mixes, sample packs and every export that holds it go too, and unfinished jobs are refunded. Safe to repeat.
         */
        post: operations["adminTakeDownAsset"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/admin/sample-packs": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Everyone's sample packs, with their compute and storage */
        get: operations["adminListSamplePacks"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/admin/exports": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Everyone's karaoke exports, with their compute and storage */
        get: operations["adminListExports"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/admin/refunds": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Refund a job's credits, or a purchase
         * @description Safe to repeat. A job is refunded once, ever. To refund the same amount of one purchase a second time, or to try again after a refund failed at the bank, send a new Idempotency-Key.
         */
        post: operations["adminRefund"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/admin/grants": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Give a user credits */
        post: operations["adminGrant"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/admin/clawbacks": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /**
         * Take credits back from a user
         * @description Safe to repeat. To take the same amount for the same reason a second time, send a new Idempotency-Key.
         */
        post: operations["adminTakeBackCredits"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/admin/metrics": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Throughput, failures, waits, revenue and costs, by day */
        get: operations["adminGetMetrics"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/v1/admin/audit": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** What admins changed and looked at */
        get: operations["adminListAuditEvents"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/health": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Is the process alive? */
        get: operations["getHealth"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/ready": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /**
         * Can it serve requests?
         * @description Without Postgres the answer is 503. Without S3 or SQS most routes still work, so it is `degraded`.
         */
        get: operations["getReadiness"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
}
export type webhooks = Record<string, never>;
export interface components {
    schemas: {
        Upload: {
            /** Format: uuid */
            upload_id: string;
            /** @enum {string} */
            status: "open" | "completed" | "aborted";
            filename: string;
            size_bytes: number;
            /** @description The size of every part but the last. */
            part_size_bytes: number;
            /** @description Parts to send: PUT the bytes to each URL, with no Authorization header. */
            parts: {
                part_number: number;
                size_bytes: number;
                /** Format: uri */
                url: string;
                /** Format: date-time */
                expires_at: string;
            }[];
            /** @description Parts that storage already holds. */
            uploaded_parts: {
                part_number: number;
                /** @description The `ETag` header that storage answered the PUT with. */
                etag: string;
            }[];
            /**
             * Format: date-time
             * @description When the upload is aborted if it is still open.
             */
            expires_at: string;
        };
        ErrorBody: {
            error: {
                /** @description Stable, for programs. */
                code: string;
                /** @description The cause, for people. */
                message: string;
                /** @description Quote it when you ask for help. */
                request_id: string;
                /** @description For a refused description: the nearest things that can be done. */
                suggestions?: components["schemas"]["Suggestion"][];
            };
        };
        Suggestion: {
            /** @description For a button, such as `Remove the drums`. */
            label: string;
            /** @description Send it as the description. */
            description?: string;
            /**
             * @description Or send this as `config.stems`, with no description.
             * @enum {number}
             */
            stems?: 4 | 6;
        };
        Asset: {
            /** Format: uuid */
            asset_id: string;
            filename: string;
            size_bytes: number;
            /** @enum {string} */
            status: "probing" | "ready" | "rejected";
            /**
             * @description `zip` and `bin` are karaoke tracks. `graphics` and `lyrics` have no audio, and only go into exports.
             * @enum {string}
             */
            kind: "audio" | "zip" | "bin" | "graphics" | "lyrics";
            /** @description Whether a karaoke export would find CD+G, or lyrics in a ZIP, in it. */
            has_graphics: boolean;
            /** @description Whether it has a moving picture. Null if that is not known. */
            has_video: boolean | null;
            /** @description What its tags say. */
            details: {
                /** @description The disc's code or name, such as `KX7`. */
                disc?: string;
                /** @description The number on that disc. */
                track?: number;
                artist?: string;
                title?: string;
                genre?: string;
            };
            /** @description The decoded length. Null until it is ready, or if it has no audio. */
            duration_seconds: number | null;
            sample_rate: number | null;
            channels: number | null;
            codec: string | null;
            /** @description The fields above are of the default one. Empty for a file uploaded before tracks were listed. */
            audio_tracks: components["schemas"]["AudioTrack"][];
            warnings: string[];
            /** @description Why the file was rejected. */
            error: string | null;
            error_code: string | null;
            /** Format: date-time */
            created_at: string;
            /**
             * Format: date-time
             * @description When the original is removed. After that it takes no new jobs.
             */
            expires_at: string;
            expired: boolean;
        };
        AudioTrack: {
            /** @description What `config.audio_track` calls it. */
            number: number;
            /** @description Whether it is used when no track is named. */
            default: boolean;
            language: string | null;
            title: string | null;
            codec: string;
            /** @description Its own decoded length. Null if it cannot be used. */
            duration_seconds: number | null;
            sample_rate: number | null;
            channels: number | null;
            /** @description Its waveform, roughly: levels from 0 to 100, evenly spaced. */
            outline: number[];
            /** @description Why it cannot be used. */
            error: string | null;
            error_code: string | null;
        };
        Job: {
            /** Format: uuid */
            job_id: string;
            /** Format: uuid */
            asset_id: string;
            filename: string;
            /** @enum {string} */
            status: "queued" | "processing" | "completed" | "failed" | "cancelled";
            progress: number;
            config: components["schemas"]["JobConfig"];
            /** @description The sound that was asked for, as it was written. */
            description: string | null;
            /** @description What the stems of a described job hold. */
            interpretation: components["schemas"]["Interpretation"] | null;
            /** @description The names of the stems that are delivered, in order. */
            stem_names?: string[];
            /** @description What the job was charged. */
            credits: number;
            /** @description True once those credits have been returned. */
            refunded: boolean;
            /** @description Of the stems: the chosen track, or its stretch. */
            duration_seconds: number;
            /** @description Null when not known. */
            bpm: number | null;
            /** @description Such as `C# minor`. Null when not known. */
            key: string | null;
            /** @description The one gain that all stems share: below 1 where they would have clipped. */
            gain: number | null;
            /** @description The model that ran. */
            model: string | null;
            /** @description The execution provider that ran it: `cpu` or `cuda`. */
            provider: string | null;
            warnings: string[];
            /** @description Why the job failed. */
            error: string | null;
            error_code: string | null;
            /** @description The job that this one repeats. */
            retry_of: string | null;
            /** Format: date-time */
            created_at: string;
            started_at: string | null;
            finished_at: string | null;
            /** @description When the outputs are removed. */
            expires_at: string | null;
            expired: boolean;
            /** @description 1 is next. Null unless the job is among the next 500. */
            queue_position: number | null;
            /** @description Short-lived download links by stem name, which need no credentials. Empty until the job completes. */
            stems: {
                [key: string]: string;
            };
        };
        JobConfig: {
            /**
             * @description 2: vocals and instrumental. 4: drums, bass, other and vocals. 6 adds guitar and piano, if a model has them.
             * @default 4
             * @enum {number}
             */
            stems: 2 | 4 | 6;
            /** @description Deliver the parts of these stems in their place: `["drums"]` gives kick, snare, toms, hihat and cymbals. A part can be split again if a model takes it. `GET /v1/models` lists what can be split. */
            split?: string[];
            /**
             * @description The file format of the stems. m4a is AAC; ogg is Vorbis.
             * @default wav
             * @enum {string}
             */
            format: "wav" | "flac" | "mp3" | "ogg" | "m4a";
            /**
             * @description Trades speed against separation quality. `best` runs each model twice, so it costs twice as much, and more where it picks several.
             * @default balanced
             * @enum {string}
             */
            quality: "fast" | "balanced" | "best";
            /** @description Deliver this stem only. `instrumental` is everything but the vocals, whatever `stems` says. */
            single_stem?: string;
            /** @description For mp3, ogg and m4a. By default 320 for mp3, about 256 for the others, less at low sample rates. */
            bitrate_kbps?: number;
            /** @description The stems' sample rate in Hz. By default the input's, or the nearest that the format allows. */
            sample_rate?: number;
            /**
             * @description For wav and flac; 32 is floating point and needs wav. By default the input's, and 16 at least.
             * @enum {number}
             */
            bit_depth?: 16 | 24 | 32;
            /** @description If the highest peak of any stem is above this level (1 is full scale), turn all stems down to it. */
            normalization_threshold?: number;
            /** @description If the highest peak of any stem is below this level, turn all stems up to it. */
            amplification_threshold?: number;
            /** @description File names by stem, without the extension, such as `{"vocals": "Lead take"}`. */
            output_names?: {
                [key: string]: string;
            };
            /** @description Also deliver the input's picture with each stem as its sound, as MP4. The input must be a video. */
            video?: boolean;
            /** @description Also deliver the song and its four stems in one `.stem.mp4`, for Traktor and Mixxx. */
            stem_file?: boolean;
            /** @description The least share of a segment that overlaps the next. By default set by `quality`. The price is multiplied by 1 / (1 - overlap), rounded: up to 0.33 costs nothing more. */
            overlap?: number;
            /** @description How many shifted passes are averaged; the price is multiplied by it. By default 2 for `best`, else 1. */
            shifts?: number;
            /** @description A sound to keep or remove, in words. The stems are then `target` and `residual`, whatever `stems` says. */
            description?: string;
            /** @description The id or an alias of an installed model. By default `quality` picks. One with stems of its own delivers those, unless `stems` is 2 or 6. */
            model?: string;
            /** @description Combine several models. The price is the sum of their prices. */
            ensemble?: {
                /**
                 * @description Chooses the algorithm and the two best installed models for each stem. The other fields win over it.
                 * @enum {string}
                 */
                preset?: "balanced" | "vocal_balanced" | "vocal_clean" | "vocal_full" | "instrumental_balanced" | "instrumental_clean" | "instrumental_full" | "karaoke";
                /** @description Ids or aliases. Each stem is combined from those that give it. */
                models?: string[];
                /**
                 * @description By default the preset's, else `avg_wave`.
                 * @enum {string}
                 */
                algorithm?: "avg_wave" | "median_wave" | "min_wave" | "max_wave" | "avg_fft" | "median_fft" | "min_fft" | "max_fft" | "uvr_max_spec" | "uvr_min_spec" | "ensemble_wav";
                /** @description One for each of `models`, for `avg_wave` and `avg_fft`. By default equal. */
                weights?: number[];
            };
            /** @description Pick the best models whose relative costs add up to this at most, or else the quickest. HTDemucs costs 1. By default 1 for `fast`, 2 for `balanced` and 12 for `best`. */
            time_budget?: number;
            /** @description MDX-Net models also hear the inverted input, which cancels their own noise and doubles their price. */
            mdx_denoise?: boolean;
            /** @description How hard VR models push doubtful sound out of the instrumental; under 0 they leave more in. By default 5. */
            vr_aggression?: number;
            /** @description VR models average in a shifted pass, which doubles their price. */
            vr_tta?: boolean;
            /** @description VR models give the isolated sound a share of what lies above their bands, by mirroring its spectrum. */
            vr_high_end?: boolean;
            /** @description Where a VR model's mask stays above this threshold in every bin, its own stem gets the whole input. Try 0.1 to 0.3. */
            vr_post_process?: number;
            /** @description Make the stem that the models leave by UVR's spectral inversion, not by subtraction. The stems then do not sum to the input. */
            invert_spectrum?: boolean;
            /** @description The models hear the input this many semitones higher; the stems keep its pitch and length. Lower is slower: the factor for `overlap` is multiplied by 2 ^ (-pitch_shift / 12) before it is rounded, so -7 or less doubles the usual price. */
            pitch_shift?: number;
            /** @description Which of the file's audio tracks to use, counted from 1. By default the one that the file marks so. */
            audio_track?: number;
            /** @description Use only the stretch from here on, to the nearest sample. The price is by the length of the stretch. */
            start_seconds?: number;
            /** @description Use only the stretch up to here. A time past the end of the audio means its end. */
            end_seconds?: number;
        };
        Interpretation: {
            /** @description What was asked for, such as `everything but the drums`. */
            target: string;
            /** @description The rest of the input, such as `the drums`. */
            residual: string;
            /** @description Where that may not be what the words meant, such as two sounds in one stem. */
            note?: string;
        };
        Quote: {
            /** @description What the job would cost. */
            credits: number;
            balance: number;
            /** @description The length that is priced: of the chosen track, or of its stretch. */
            duration_seconds: number;
            /** @description The names of the stems that are delivered, in order. */
            stem_names: string[];
            /** @description The models that would run. */
            models: string[];
            /** @description What the price for the file's length is multiplied by. */
            passes: number;
            /** @description What the stems of a described job hold. */
            interpretation: components["schemas"]["Interpretation"] | null;
        };
        JobSummary: {
            /** Format: uuid */
            job_id: string;
            /** Format: uuid */
            asset_id: string;
            filename: string;
            /** @enum {string} */
            status: "queued" | "processing" | "completed" | "failed" | "cancelled";
            progress: number;
            config: components["schemas"]["JobConfig"];
            /** @description The sound that was asked for, as it was written. */
            description: string | null;
            /** @description What the stems of a described job hold. */
            interpretation: components["schemas"]["Interpretation"] | null;
            /** @description The names of the stems that are delivered, in order. */
            stem_names: string[];
            /** @description What the job was charged. */
            credits: number;
            /** @description True once those credits have been returned. */
            refunded: boolean;
            /** @description Of the stems: the chosen track, or its stretch. */
            duration_seconds: number;
            /** @description Null when not known. */
            bpm: number | null;
            /** @description Such as `C# minor`. Null when not known. */
            key: string | null;
            /** @description The one gain that all stems share: below 1 where they would have clipped. */
            gain: number | null;
            /** @description The model that ran. */
            model: string | null;
            /** @description The execution provider that ran it: `cpu` or `cuda`. */
            provider: string | null;
            warnings: string[];
            /** @description Why the job failed. */
            error: string | null;
            error_code: string | null;
            /** @description The job that this one repeats. */
            retry_of: string | null;
            /** Format: date-time */
            created_at: string;
            started_at: string | null;
            finished_at: string | null;
            /** @description When the outputs are removed. */
            expires_at: string | null;
            expired: boolean;
        };
        ModelList: {
            items: components["schemas"]["Model"][];
            /** @description Null, since there is one page. */
            next_cursor: string | null;
            /** @description The values of `config.stems` that these models allow. */
            stem_counts: (2 | 4 | 6)[];
            /** @description The stems that `config.split` can name, each with the parts that take its place. */
            splits: {
                stem: string;
                parts: string[];
            }[];
            /** @description The standard sounds that a description can keep or remove. */
            sounds: ("vocals" | "drums" | "bass" | "guitar" | "piano" | "other" | "instrumental" | "speech" | "noise")[];
            /** @description Those that the models add, such as `hihat`. */
            own_sounds: string[];
            /** @description Whether a description can name any other sound too. */
            free_text: boolean;
            /** @description The values of `config.ensemble.preset` that these models allow. */
            ensemble_presets: {
                /** @enum {string} */
                name: "balanced" | "vocal_balanced" | "vocal_clean" | "vocal_full" | "instrumental_balanced" | "instrumental_clean" | "instrumental_full" | "karaoke";
                summary: string;
            }[];
        };
        Model: {
            /** @description For `config.model`. */
            id: string;
            name: string;
            aliases: string[];
            architecture: string;
            /** @description The standard stems that it gives. `target` stands for any sound named in words. */
            stems: ("vocals" | "instrumental" | "drums" | "bass" | "other" | "guitar" | "piano" | "speech" | "noise" | "target" | "residual")[];
            /** @description What it delivers as `config.model`, if it divides its input in its own way. Else empty. */
            own_stems: string[];
            /** @description The stem that it expects to hear, such as `drums`. Null for a whole mix. */
            input: string | null;
            licence: string;
            /** @description Whether the weights' author has granted it. */
            commercial_use: boolean;
            /** @description Published SDR in dB by stem. Figures from different sources cannot be compared. */
            scores: {
                source: string;
                sdr: {
                    [key: string]: number;
                };
            }[];
            /** @description The time that one pass takes, where HTDemucs takes 1. */
            relative_cost: number;
        };
        DescriptionPreview: {
            /** @enum {string} */
            action: "keep" | "remove";
            /** @description The standard sounds that the words name. */
            sounds: ("vocals" | "drums" | "bass" | "guitar" | "piano" | "other" | "instrumental" | "speech" | "noise")[];
            /** @description Those that the models add, such as `hihat`. */
            own_sounds: string[];
            /** @description The words that go to a text-queried model, if one runs. */
            query: string | null;
            interpretation: components["schemas"]["Interpretation"];
            /** @description With a `note`: what may have been meant instead. */
            suggestions: components["schemas"]["Suggestion"][];
            /** @description The names of the stems that are delivered, in order. */
            stem_names: string[];
            /** @description The models that would run. */
            models: string[];
            /** @description What the price for the file's length is multiplied by. */
            passes: number;
        };
        CreateWebhook: {
            /** @description A public HTTPS address. */
            url: string;
            /**
             * @default [
             *       "job.completed",
             *       "job.failed",
             *       "job.cancelled"
             *     ]
             */
            events?: ("job.completed" | "job.failed" | "job.cancelled")[];
            /** @description To tell your webhooks apart. */
            description?: string;
        };
        WebhookWithSecret: {
            /** Format: uuid */
            id: string;
            url: string;
            events: ("job.completed" | "job.failed" | "job.cancelled")[];
            description: string | null;
            /**
             * @description `stemsplit` if it was registered through that compatible API.
             * @enum {string}
             */
            dialect: "stemhouse" | "stemsplit";
            /** Format: date-time */
            created_at: string;
            /** @description Until when the secret before this one signs too. */
            previous_secret_expires_at: string | null;
            last_attempt_at: string | null;
            /** @description Null if the last attempt succeeded. */
            last_error: string | null;
            /** @description Failed attempts since the last success. */
            failure_count: number;
            /** @description Signs this webhook's deliveries. Shown only in this answer. */
            secret: string;
        };
        Webhook: {
            /** Format: uuid */
            id: string;
            url: string;
            events: ("job.completed" | "job.failed" | "job.cancelled")[];
            description: string | null;
            /**
             * @description `stemsplit` if it was registered through that compatible API.
             * @enum {string}
             */
            dialect: "stemhouse" | "stemsplit";
            /** Format: date-time */
            created_at: string;
            /** @description Until when the secret before this one signs too. */
            previous_secret_expires_at: string | null;
            last_attempt_at: string | null;
            /** @description Null if the last attempt succeeded. */
            last_error: string | null;
            /** @description Failed attempts since the last success. */
            failure_count: number;
        };
        WebhookSecret: {
            /** @description Signs deliveries to a job's own `webhook_url`. */
            secret: string;
            /** @description Until when the secret before this one signs too. */
            previous_secret_expires_at: string | null;
        };
        RotateWebhookSecret: {
            /**
             * @description How long the old secret signs too. Give 0 if it has leaked.
             * @default 86400
             */
            grace_seconds?: number;
        };
        WebhookDelivery: {
            /** Format: uuid */
            id: string;
            /** @enum {string} */
            event: "job.completed" | "job.failed" | "job.cancelled" | "webhook.test";
            /**
             * Format: uuid
             * @description The same in every attempt, and for every receiver.
             */
            event_id: string;
            /** @description Null for a job's own `webhook_url`. */
            webhook_id: string | null;
            /** @description Null for a test. */
            job_id: string | null;
            url: string;
            /** @enum {string} */
            status: "pending" | "succeeded" | "failed";
            /** Format: date-time */
            created_at: string;
            /** @description Null when none is planned, and during an attempt. */
            next_attempt_at: string | null;
            /** @description Newest first. */
            attempts: components["schemas"]["WebhookAttempt"][];
        };
        WebhookAttempt: {
            /** Format: date-time */
            started_at: string;
            duration_ms: number;
            /** @description Null if no answer came. */
            response_status: number | null;
            /** @description The first 1,024 bytes. */
            response_body: string | null;
            /** @description Null for a success. */
            error: string | null;
        };
        Preview: {
            duration_seconds: number;
            /** @description One constant-bitrate MP3 for each stem. */
            tracks: components["schemas"]["PreviewTrack"][];
            /** @description The input, encoded the same way, for comparison. */
            original: components["schemas"]["PreviewTrack"] | null;
            /** @description With `partial`: whether the job has completed, and this is all of it. */
            complete?: boolean;
            /** @description With `partial`: how much of the song each track holds, from its start. It never falls. While it is 0 there are no tracks. Peaks may run ahead of it, and are 0 where the job has yet to get. */
            ready_seconds?: number;
            /** @description With `partial`: the most that can be ready before the job completes, which is half of it or less. */
            limit_seconds?: number;
            /** @description With `partial`: the names that the tracks have or will have. */
            stem_names?: string[];
        };
        PreviewTrack: {
            name: string;
            /**
             * Format: uri
             * @description Needs no credentials and accepts range requests.
             */
            url: string;
            /**
             * Format: date-time
             * @description When the link stops working. Ask again for a fresh one.
             */
            expires_at: string;
            size_bytes: number;
            /** @description The waveform: peak levels from 0 to 1, evenly spaced over the whole length. */
            peaks: number[];
        };
        Downloads: {
            tracks: {
                name: string;
                /**
                 * Format: uri
                 * @description Needs no credentials and accepts range requests.
                 */
                url: string;
                /**
                 * Format: date-time
                 * @description When the link stops working. Ask again for a fresh one.
                 */
                expires_at: string;
                size_bytes: number;
                filename: string;
            }[];
            /** @description Such as `vocals.mp4` for each stem with `config.video`, and `stem.mp4` with `config.stem_file`. */
            extras: {
                name: string;
                /**
                 * Format: uri
                 * @description Needs no credentials and accepts range requests.
                 */
                url: string;
                /**
                 * Format: date-time
                 * @description When the link stops working. Ask again for a fresh one.
                 */
                expires_at: string;
                size_bytes: number;
                filename: string;
            }[];
            /** @description All the tracks in one archive. */
            zip: components["schemas"]["Download"];
        };
        Download: {
            /**
             * Format: uri
             * @description Needs no credentials and accepts range requests.
             */
            url: string;
            /**
             * Format: date-time
             * @description When the link stops working. Ask again for a fresh one.
             */
            expires_at: string;
            size_bytes: number;
            filename: string;
        };
        Mix: {
            /** Format: uuid */
            mix_id: string;
            /** Format: uuid */
            job_id: string;
            /** @enum {string} */
            status: "queued" | "processing" | "completed" | "failed" | "cancelled";
            /** @description Linear gain by stem name: 1 leaves a stem as it is. Stems not named are left out. */
            gains: {
                [key: string]: number;
            };
            /** @enum {string} */
            format: "wav" | "flac" | "mp3" | "ogg" | "m4a" | "mp4" | "stem.mp4";
            /** @description Null until the mix completes. */
            download: components["schemas"]["Download"] | null;
            error: string | null;
            error_code: string | null;
        };
        SamplePack: {
            /** Format: uuid */
            pack_id: string;
            /** Format: uuid */
            asset_id: string;
            /** @description The job whose drum stem it uses. */
            job_id: string | null;
            /**
             * @description An earlier job, one started for it, or the file as it is.
             * @enum {string}
             */
            source: "job" | "separation" | "file";
            filename: string;
            duration_seconds: number;
            settings: {
                /**
                 * @description `quick` sorts hits as it hears them and reports partial results. `thorough` weighs them all together.
                 * @default thorough
                 * @enum {string}
                 */
                mode: "quick" | "thorough";
                /**
                 * @description Higher finds softer hits. Null tunes it to the recording.
                 * @default null
                 */
                sensitivity: number | null;
                /**
                 * @description The number of samples in the kit, though each class heard keeps one. Null tunes it to the recording.
                 * @default null
                 */
                cluster_count: number | null;
                /**
                 * @description Also make a cleaner version of each sample, by aligning and averaging the hits of its cluster.
                 * @default false
                 */
                alternates: boolean;
            };
            /**
             * @description A new analysis takes a finished pack back to `queued`.
             * @enum {string}
             */
            status: "queued" | "processing" | "completed" | "failed" | "cancelled";
            /** @description Null unless the pack is being worked on. */
            stage: ("separate" | "prepare" | "decode" | "onsets" | "classify" | "cluster" | "store") | null;
            progress: number;
            /** @description 0 until the first analysis completes. It rises with each edit and each analysis. */
            revision: number;
            /** @description Without suppressed hits. Null until the first analysis completes. */
            hit_count: number | null;
            sample_count: number | null;
            bpm: number | null;
            /** @description Why the pack has no hits. */
            empty_reason: string | null;
            warnings: string[];
            /** @description Seconds for each stage of the latest analysis. */
            timings: {
                stage: string;
                seconds: number;
            }[];
            /** @description Edits that the latest analysis could not keep, because their hits are gone. */
            dropped_edits: number;
            /** @description Why it failed. On a completed pack: why its new settings were not applied. */
            error: string | null;
            error_code: string | null;
            /** Format: date-time */
            created_at: string;
            /** @description When its audio, edits and exports are removed. */
            expires_at: string | null;
            expired: boolean;
            /** @description While a `quick` analysis runs: what it has found so far. */
            preview: {
                heard_seconds: number;
                sample_count: number;
                hits: {
                    time: number;
                    /** @enum {string} */
                    label: "kick" | "snare" | "hihat" | "tom" | "cymbal" | "other";
                    velocity: number;
                }[];
            } | null;
        };
        SamplePackSummary: {
            /** Format: uuid */
            pack_id: string;
            /** Format: uuid */
            asset_id: string;
            /** @description The job whose drum stem it uses. */
            job_id: string | null;
            /**
             * @description An earlier job, one started for it, or the file as it is.
             * @enum {string}
             */
            source: "job" | "separation" | "file";
            filename: string;
            duration_seconds: number;
            settings: {
                /**
                 * @description `quick` sorts hits as it hears them and reports partial results. `thorough` weighs them all together.
                 * @default thorough
                 * @enum {string}
                 */
                mode: "quick" | "thorough";
                /**
                 * @description Higher finds softer hits. Null tunes it to the recording.
                 * @default null
                 */
                sensitivity: number | null;
                /**
                 * @description The number of samples in the kit, though each class heard keeps one. Null tunes it to the recording.
                 * @default null
                 */
                cluster_count: number | null;
                /**
                 * @description Also make a cleaner version of each sample, by aligning and averaging the hits of its cluster.
                 * @default false
                 */
                alternates: boolean;
            };
            /**
             * @description A new analysis takes a finished pack back to `queued`.
             * @enum {string}
             */
            status: "queued" | "processing" | "completed" | "failed" | "cancelled";
            /** @description Null unless the pack is being worked on. */
            stage: ("separate" | "prepare" | "decode" | "onsets" | "classify" | "cluster" | "store") | null;
            progress: number;
            /** @description 0 until the first analysis completes. It rises with each edit and each analysis. */
            revision: number;
            /** @description Without suppressed hits. Null until the first analysis completes. */
            hit_count: number | null;
            sample_count: number | null;
            bpm: number | null;
            /** @description Why the pack has no hits. */
            empty_reason: string | null;
            warnings: string[];
            /** @description Seconds for each stage of the latest analysis. */
            timings: {
                stage: string;
                seconds: number;
            }[];
            /** @description Edits that the latest analysis could not keep, because their hits are gone. */
            dropped_edits: number;
            /** @description Why it failed. On a completed pack: why its new settings were not applied. */
            error: string | null;
            error_code: string | null;
            /** Format: date-time */
            created_at: string;
            /** @description When its audio, edits and exports are removed. */
            expires_at: string | null;
            expired: boolean;
        };
        SamplePackKit: {
            /** @description Give it as `base_revision` of the next edits. */
            revision: number;
            settings: {
                /**
                 * @description `quick` sorts hits as it hears them and reports partial results. `thorough` weighs them all together.
                 * @default thorough
                 * @enum {string}
                 */
                mode: "quick" | "thorough";
                /**
                 * @description Higher finds softer hits. Null tunes it to the recording.
                 * @default null
                 */
                sensitivity: number | null;
                /**
                 * @description The number of samples in the kit, though each class heard keeps one. Null tunes it to the recording.
                 * @default null
                 */
                cluster_count: number | null;
                /**
                 * @description Also make a cleaner version of each sample, by aligning and averaging the hits of its cluster.
                 * @default false
                 */
                alternates: boolean;
            };
            /** @description In a partial result, how much has been heard so far. */
            duration_seconds: number;
            sample_rate: number;
            /** @description The one that was used, whether tuned or given. */
            sensitivity: number;
            /** @description Null where there is no steady beat. */
            bpm: number | null;
            /** @description In order of time. */
            hits: {
                /** @description Opaque, and unique in its pack. */
                id: string;
                /** @description Of the transient, in seconds. Instruments struck together are hits with the same time. */
                time: number;
                /** @enum {string} */
                label: "kick" | "snare" | "hihat" | "tom" | "cymbal" | "other";
                /** @description From 0 to 1: how sure the label is. */
                confidence: number;
                /** @description From 1 to 127. Amplitude goes with its square, and 127 is the hardest of the class. */
                velocity: number;
                cluster: number;
                /** @description Decibels, independent of level. Empty for a hit that was added in review. */
                timbre: number[];
                /** @description From 0 to 1: how free the hit is of other sounds, before, under and after it. */
                cleanliness: number;
                /** @description Until it has died away or the next onset comes. */
                length_seconds: number;
                accepted: boolean;
                /** @description Left out of every export. */
                suppressed: boolean;
                /** @description Added in review. */
                added: boolean;
                /** @description Put in its cluster in review, rather than by its timbre. */
                placed: boolean;
            }[];
            /** @description In order of class. */
            clusters: {
                id: number;
                /** @enum {string} */
                label: "kick" | "snare" | "hihat" | "tom" | "cymbal" | "other";
                /** @description Such as `snare-2`: the name of its files. It changes with the label. */
                name: string;
                /** @description Its General MIDI note. */
                note: number;
                /** @description Above 0 where a class has more clusters than notes, so that this one shares its note. */
                variant: number;
                /** @description Without those that are suppressed. */
                hit_count: number;
                locked: boolean;
                favorite: boolean;
                /** @description Null while every hit is suppressed. */
                sample: {
                    /** @description The hit that it is cut from. */
                    hit: string;
                    /** @description In the drum stem. */
                    start_seconds: number;
                    length_seconds: number;
                    /** @description From its start to the transient. Below zero if the attack is trimmed off. */
                    lead_seconds: number;
                    /** @description The velocity at which it plays at its own level. */
                    velocity: number;
                    trimmed: boolean;
                    use_alternate: boolean;
                } | null;
            }[];
            /** @description A sentence saying why there are no hits, or null if there are some. */
            empty_reason: string | null;
            warnings: string[];
            timings: {
                stage: string;
                seconds: number;
            }[];
            /** @description The edits that stand, each of which can be undone. */
            edit_count: number;
            can_redo: boolean;
            /** @description The hits still to be looked at, the least confident first. */
            review_queue: string[];
            suggestions: {
                id: string;
                title: string;
                reason: string;
                /** @description Send these to follow it. */
                edits: ({
                    /** @enum {string} */
                    type: "select";
                    /** @description The id of a hit. */
                    hit: string;
                } | {
                    /** @enum {string} */
                    type: "draw";
                    /** @description The id of a cluster. */
                    cluster: number;
                } | {
                    /** @enum {string} */
                    type: "trim";
                    /** @description The id of a cluster. */
                    cluster: number;
                    /** @description From the time of the hit. Below zero starts earlier. */
                    start_offset_seconds: number;
                    length_seconds: number;
                } | {
                    /** @enum {string} */
                    type: "use_alternate";
                    /** @description The id of a cluster. */
                    cluster: number;
                    value: boolean;
                } | {
                    /** @enum {string} */
                    type: "move";
                    hits: string[];
                    /** @description The id of a cluster, or `{"new": label}` for a new one. */
                    to: number | {
                        /** @enum {string} */
                        new: "kick" | "snare" | "hihat" | "tom" | "cymbal" | "other";
                    };
                } | {
                    /** @enum {string} */
                    type: "merge";
                    /** @description The id of a cluster. */
                    cluster: number;
                    /** @description The id of a cluster. */
                    into: number;
                } | {
                    /** @enum {string} */
                    type: "relabel";
                    /** @description The id of a cluster. */
                    cluster: number;
                    /** @enum {string} */
                    label: "kick" | "snare" | "hihat" | "tom" | "cymbal" | "other";
                } | {
                    /** @enum {string} */
                    type: "lock";
                    /** @description The id of a cluster. */
                    cluster: number;
                    value: boolean;
                } | {
                    /** @enum {string} */
                    type: "favorite";
                    /** @description The id of a cluster. */
                    cluster: number;
                    value: boolean;
                } | {
                    /** @enum {string} */
                    type: "accept";
                    hits: string[];
                    value: boolean;
                } | {
                    /** @enum {string} */
                    type: "suppress";
                    hits: string[];
                } | {
                    /** @enum {string} */
                    type: "restore";
                    hits: string[];
                } | {
                    /** @enum {string} */
                    type: "add_hit";
                    /** @description In seconds. */
                    time: number;
                    /** @description The id of a cluster, or `{"new": label}` for a new one. */
                    to: number | {
                        /** @enum {string} */
                        new: "kick" | "snare" | "hihat" | "tom" | "cymbal" | "other";
                    };
                    /** @description By default the median of the cluster. */
                    velocity?: number;
                } | {
                    /** @enum {string} */
                    type: "undo";
                } | {
                    /** @enum {string} */
                    type: "redo";
                })[];
                /** @description Everything that it would change. */
                effect: {
                    summary: string;
                    moved_hits: string[];
                    relabeled_hits: string[];
                    suppressed_hits: string[];
                    accepted_hits: string[];
                    removed_clusters: string[];
                    changed_samples: {
                        name: string;
                        hit: string | null;
                    }[];
                    renamed_clusters: {
                        name: string;
                        to: string;
                        note: number;
                    }[];
                };
            }[];
        };
        HitExplanation: {
            hit: string;
            /** @description Plain sentences, the main reason first. */
            reasons: string[];
            /** @description From its timbre to the middle of each cluster, the nearest first. */
            distances: {
                cluster: number;
                name: string;
                distance_db: number;
            }[];
            traits: {
                name: string;
                hit_db: number;
                cluster_db: number;
            }[];
            /** @description The other hits at the same time. */
            sounds_with: string[];
        };
        SamplePackLog: {
            /** @description Give it as `base_revision` of the next edits. */
            revision: number;
            /** @description What was found, before any edit. */
            analysis: {
                settings: {
                    /**
                     * @description `quick` sorts hits as it hears them and reports partial results. `thorough` weighs them all together.
                     * @default thorough
                     * @enum {string}
                     */
                    mode: "quick" | "thorough";
                    /**
                     * @description Higher finds softer hits. Null tunes it to the recording.
                     * @default null
                     */
                    sensitivity: number | null;
                    /**
                     * @description The number of samples in the kit, though each class heard keeps one. Null tunes it to the recording.
                     * @default null
                     */
                    cluster_count: number | null;
                    /**
                     * @description Also make a cleaner version of each sample, by aligning and averaging the hits of its cluster.
                     * @default false
                     */
                    alternates: boolean;
                };
                /** @description In a partial result, how much has been heard so far. */
                duration_seconds: number;
                sample_rate: number;
                /** @description The one that was used, whether tuned or given. */
                sensitivity: number;
                /** @description Null where there is no steady beat. */
                bpm: number | null;
                /** @description In order of time. */
                hits: {
                    /** @description Opaque, and unique in its pack. */
                    id: string;
                    /** @description Of the transient, in seconds. Instruments struck together are hits with the same time. */
                    time: number;
                    /** @enum {string} */
                    label: "kick" | "snare" | "hihat" | "tom" | "cymbal" | "other";
                    /** @description From 0 to 1: how sure the label is. */
                    confidence: number;
                    /** @description From 1 to 127. Amplitude goes with its square, and 127 is the hardest of the class. */
                    velocity: number;
                    cluster: number;
                    /** @description Decibels, independent of level. Empty for a hit that was added in review. */
                    timbre: number[];
                    /** @description From 0 to 1: how free the hit is of other sounds, before, under and after it. */
                    cleanliness: number;
                    /** @description Until it has died away or the next onset comes. */
                    length_seconds: number;
                }[];
                clusters: {
                    id: number;
                    /** @enum {string} */
                    label: "kick" | "snare" | "hihat" | "tom" | "cymbal" | "other";
                }[];
                /** @description A sentence saying why there are no hits, or null if there are some. */
                empty_reason: string | null;
                warnings: string[];
                timings: {
                    stage: string;
                    seconds: number;
                }[];
            };
            /** @description In order, with every undo and redo. */
            edits: ({
                /** @enum {string} */
                type: "select";
                /** @description The id of a hit. */
                hit: string;
            } | {
                /** @enum {string} */
                type: "draw";
                /** @description The id of a cluster. */
                cluster: number;
            } | {
                /** @enum {string} */
                type: "trim";
                /** @description The id of a cluster. */
                cluster: number;
                /** @description From the time of the hit. Below zero starts earlier. */
                start_offset_seconds: number;
                length_seconds: number;
            } | {
                /** @enum {string} */
                type: "use_alternate";
                /** @description The id of a cluster. */
                cluster: number;
                value: boolean;
            } | {
                /** @enum {string} */
                type: "move";
                hits: string[];
                /** @description The id of a cluster, or `{"new": label}` for a new one. */
                to: number | {
                    /** @enum {string} */
                    new: "kick" | "snare" | "hihat" | "tom" | "cymbal" | "other";
                };
            } | {
                /** @enum {string} */
                type: "merge";
                /** @description The id of a cluster. */
                cluster: number;
                /** @description The id of a cluster. */
                into: number;
            } | {
                /** @enum {string} */
                type: "relabel";
                /** @description The id of a cluster. */
                cluster: number;
                /** @enum {string} */
                label: "kick" | "snare" | "hihat" | "tom" | "cymbal" | "other";
            } | {
                /** @enum {string} */
                type: "lock";
                /** @description The id of a cluster. */
                cluster: number;
                value: boolean;
            } | {
                /** @enum {string} */
                type: "favorite";
                /** @description The id of a cluster. */
                cluster: number;
                value: boolean;
            } | {
                /** @enum {string} */
                type: "accept";
                hits: string[];
                value: boolean;
            } | {
                /** @enum {string} */
                type: "suppress";
                hits: string[];
            } | {
                /** @enum {string} */
                type: "restore";
                hits: string[];
            } | {
                /** @enum {string} */
                type: "add_hit";
                /** @description In seconds. */
                time: number;
                /** @description The id of a cluster, or `{"new": label}` for a new one. */
                to: number | {
                    /** @enum {string} */
                    new: "kick" | "snare" | "hihat" | "tom" | "cymbal" | "other";
                };
                /** @description By default the median of the cluster. */
                velocity?: number;
            } | {
                /** @enum {string} */
                type: "undo";
            } | {
                /** @enum {string} */
                type: "redo";
            })[];
        };
        SamplePackRevision: {
            /** @description Give it as `base_revision` of the next edits. */
            revision: number;
        };
        SamplePackAudio: {
            sample_rate: number;
            frames: number;
            /**
             * Format: date-time
             * @description When the links stop working. Ask again for fresh ones.
             */
            expires_at: string;
            drums: components["schemas"]["SamplePackTrack"];
            /** @description Null if the drums were not separated from a song that was still kept. */
            song: components["schemas"]["SamplePackTrack"] | null;
            /** @description The level of the drums in their own file, against their level in the song. */
            stem_gain: number;
            /** @description Pairs of signed bytes: the lowest and highest sample of each stretch of the drums. */
            peaks: {
                /**
                 * Format: uri
                 * @description Needs no credentials and accepts range requests.
                 */
                url: string;
                size_bytes: number;
                frames_per_pair: number;
                /** @description The level that 127 stands for. */
                full_scale: number;
            };
        };
        SamplePackTrack: {
            /**
             * Format: uri
             * @description Needs no credentials and accepts range requests.
             */
            url: string;
            size_bytes: number;
            channels: number;
            /**
             * @description Little-endian, with the channels interleaved.
             * @enum {string}
             */
            sample_format: "s16" | "s24" | "s32" | "f32";
            /** @description Where the samples start in this WAV file. */
            data_offset_bytes: number;
        };
        SamplePackExport: {
            /** Format: uuid */
            export_id: string;
            /** Format: uuid */
            pack_id: string;
            /** @description The revision that it was made from. */
            revision: number;
            /**
             * @description Moves the MIDI notes to this grid; `t` means triplets. Null keeps them as played.
             * @default null
             */
            quantize: ("1/4" | "1/8" | "1/8t" | "1/16" | "1/16t" | "1/32") | null;
            /**
             * @description Only the selected samples, with the kit, MIDI and manifest: no file for each hit, and no rebuilds.
             * @default false
             */
            selected_only: boolean;
            /** @enum {string} */
            status: "queued" | "processing" | "completed" | "failed" | "cancelled";
            progress: number;
            /** @description Null until the export completes. */
            zip: components["schemas"]["Download"] | null;
            /** @description What is in the ZIP, singly, except the file of each hit. */
            files: {
                /** @description Its path inside the ZIP, such as `samples/kick-1.wav`. */
                name: string;
                /** @enum {string} */
                role: "manifest" | "midi" | "sfz" | "rebuild" | "rebuild_in_song" | "sample" | "alternate";
                /** @description For a sample or an alternate. */
                cluster: number | null;
                /**
                 * Format: uri
                 * @description Needs no credentials and accepts range requests.
                 */
                url: string;
                /**
                 * Format: date-time
                 * @description When the link stops working. Ask again for a fresh one.
                 */
                expires_at: string;
                size_bytes: number;
                filename: string;
            }[];
            error: string | null;
            error_code: string | null;
        };
        ExportPreview: {
            tracks: {
                source_name: string;
                /** @description Its number, with the padding. */
                index: string;
                /** @description Its paths in the ZIP. */
                files: string[];
                details: {
                    /** @description The disc's code or name, such as `KX7`. */
                    disc?: string;
                    /** @description The number on that disc. */
                    track?: number;
                    artist?: string;
                    title?: string;
                    genre?: string;
                };
                warnings: string[];
                /** @description The price of the job that removes its vocals, if it needs one. */
                credits: number;
            }[];
            credits: number;
            balance: number;
        };
        Export: {
            /** Format: uuid */
            export_id: string;
            /**
             * @description `completed` if at least one track was exported.
             * @enum {string}
             */
            status: "queued" | "processing" | "completed" | "failed" | "cancelled";
            /** @description From 0 to 100, for the conversion that follows any separations. */
            progress: number;
            options: {
                /**
                 * @description `mp3g` and `wavg` are pairs with a `.cdg`. `mp4` shows the graphics as video.
                 * @default mp3g
                 * @enum {string}
                 */
                format: "mp3" | "wav" | "flac" | "mp3g" | "mp3g-zip" | "wavg" | "bin" | "mp4";
                /** @description Which of the file's audio tracks to use, counted from 1. By default the one that the file marks so. */
                audio_track?: number;
                /**
                 * @description Copy or mute one side of a multiplexed track, or `separate` to remove the vocals with the model.
                 * @default original
                 * @enum {string}
                 */
                channels: "original" | "right-to-left" | "left-to-right" | "mute-left" | "mute-right" | "separate";
                /**
                 * @description Changes the key and keeps the length.
                 * @default 0
                 */
                key_semitones: number;
                /** @description The first number; 1 by default. Without a mask, this or `digits` names the files by number. */
                start?: number;
                /** @description Numbers are padded to this width and never cut; 5 by default. */
                digits?: number;
                /** @description Names files: I index, D disc, # track, T title, A artist, G genre, "literal text", / for a folder. */
                mask?: string;
                /** @description Reads details from the sources' names, in the notation of `mask`. */
                input_mask?: string;
                /**
                 * @description Stands in for what Windows forbids in a name, and for the separator inside a value of an index.
                 * @default _
                 */
                replacement: string;
                /**
                 * @description Also write `index.csv`, `list.txt` or `juke.txt`.
                 * @enum {string}
                 */
                index?: "csv" | "list" | "juke";
                /** @description The code page of text files that are not Unicode, such as `windows-1251`. */
                encoding?: string;
                /**
                 * @description The subcode of BIN sources. Detected by default.
                 * @enum {string}
                 */
                bin_layout?: "cooked" | "raw";
                /**
                 * @description The audio of BIN sources. Detected by default.
                 * @enum {string}
                 */
                bin_byte_order?: "little" | "big";
                /**
                 * @description The audio of BIN files written.
                 * @default little
                 * @enum {string}
                 */
                bin_output_byte_order: "little" | "big";
            };
            /** @description How many of its tracks have each status. */
            counts: {
                separating: number;
                pending: number;
                exported: number;
                failed: number;
            };
            /** @description What its jobs have cost so far, less refunds. */
            credits: number;
            error: string | null;
            error_code: string | null;
            /** Format: date-time */
            created_at: string;
            finished_at: string | null;
            /** @description When the ZIP is removed. */
            expires_at: string | null;
            expired: boolean;
            tracks: {
                source_name: string;
                /** @description Its number, with the padding. */
                index: string;
                /** @description Its paths in the ZIP. */
                files: string[];
                details: {
                    /** @description The disc's code or name, such as `KX7`. */
                    disc?: string;
                    /** @description The number on that disc. */
                    track?: number;
                    artist?: string;
                    title?: string;
                    genre?: string;
                };
                warnings: string[];
                /** @enum {string} */
                status: "separating" | "pending" | "exported" | "failed";
                /** Format: uuid */
                asset_id: string;
                /** @description The job that gives its stem or removes its vocals. */
                job_id: string | null;
                /** @description What the exported track shows. */
                graphics: ("source" | "lyrics" | "title-card" | "video") | null;
                error: string | null;
                error_code: string | null;
            }[];
            /** @description Null until the export completes, and once it has expired. */
            download: components["schemas"]["Download"] | null;
        };
        ExportSummary: {
            /** Format: uuid */
            export_id: string;
            /**
             * @description `completed` if at least one track was exported.
             * @enum {string}
             */
            status: "queued" | "processing" | "completed" | "failed" | "cancelled";
            /** @description From 0 to 100, for the conversion that follows any separations. */
            progress: number;
            options: {
                /**
                 * @description `mp3g` and `wavg` are pairs with a `.cdg`. `mp4` shows the graphics as video.
                 * @default mp3g
                 * @enum {string}
                 */
                format: "mp3" | "wav" | "flac" | "mp3g" | "mp3g-zip" | "wavg" | "bin" | "mp4";
                /** @description Which of the file's audio tracks to use, counted from 1. By default the one that the file marks so. */
                audio_track?: number;
                /**
                 * @description Copy or mute one side of a multiplexed track, or `separate` to remove the vocals with the model.
                 * @default original
                 * @enum {string}
                 */
                channels: "original" | "right-to-left" | "left-to-right" | "mute-left" | "mute-right" | "separate";
                /**
                 * @description Changes the key and keeps the length.
                 * @default 0
                 */
                key_semitones: number;
                /** @description The first number; 1 by default. Without a mask, this or `digits` names the files by number. */
                start?: number;
                /** @description Numbers are padded to this width and never cut; 5 by default. */
                digits?: number;
                /** @description Names files: I index, D disc, # track, T title, A artist, G genre, "literal text", / for a folder. */
                mask?: string;
                /** @description Reads details from the sources' names, in the notation of `mask`. */
                input_mask?: string;
                /**
                 * @description Stands in for what Windows forbids in a name, and for the separator inside a value of an index.
                 * @default _
                 */
                replacement: string;
                /**
                 * @description Also write `index.csv`, `list.txt` or `juke.txt`.
                 * @enum {string}
                 */
                index?: "csv" | "list" | "juke";
                /** @description The code page of text files that are not Unicode, such as `windows-1251`. */
                encoding?: string;
                /**
                 * @description The subcode of BIN sources. Detected by default.
                 * @enum {string}
                 */
                bin_layout?: "cooked" | "raw";
                /**
                 * @description The audio of BIN sources. Detected by default.
                 * @enum {string}
                 */
                bin_byte_order?: "little" | "big";
                /**
                 * @description The audio of BIN files written.
                 * @default little
                 * @enum {string}
                 */
                bin_output_byte_order: "little" | "big";
            };
            /** @description How many of its tracks have each status. */
            counts: {
                separating: number;
                pending: number;
                exported: number;
                failed: number;
            };
            /** @description What its jobs have cost so far, less refunds. */
            credits: number;
            error: string | null;
            error_code: string | null;
            /** Format: date-time */
            created_at: string;
            finished_at: string | null;
            /** @description When the ZIP is removed. */
            expires_at: string | null;
            expired: boolean;
        };
        LibraryItem: {
            /** Format: uuid */
            asset_id: string;
            filename: string;
            size_bytes: number;
            /** @enum {string} */
            status: "probing" | "ready" | "rejected";
            /**
             * @description `zip` and `bin` are karaoke tracks. `graphics` and `lyrics` have no audio, and only go into exports.
             * @enum {string}
             */
            kind: "audio" | "zip" | "bin" | "graphics" | "lyrics";
            /** @description Whether a karaoke export would find CD+G, or lyrics in a ZIP, in it. */
            has_graphics: boolean;
            /** @description Whether it has a moving picture. Null if that is not known. */
            has_video: boolean | null;
            /** @description What its tags say. */
            details: {
                /** @description The disc's code or name, such as `KX7`. */
                disc?: string;
                /** @description The number on that disc. */
                track?: number;
                artist?: string;
                title?: string;
                genre?: string;
            };
            /** @description The decoded length. Null until it is ready, or if it has no audio. */
            duration_seconds: number | null;
            sample_rate: number | null;
            channels: number | null;
            codec: string | null;
            /** @description The fields above are of the default one. Empty for a file uploaded before tracks were listed. */
            audio_tracks: components["schemas"]["AudioTrack"][];
            warnings: string[];
            /** @description Why the file was rejected. */
            error: string | null;
            error_code: string | null;
            /** Format: date-time */
            created_at: string;
            /**
             * Format: date-time
             * @description When the original is removed. After that it takes no new jobs.
             */
            expires_at: string;
            expired: boolean;
            /** @description The latest 20, newest first. `GET /v1/jobs?asset_id=` lists them all. */
            jobs: components["schemas"]["JobSummary"][];
        };
        Profile: {
            /** Format: uuid */
            id: string;
            /** @description Your id at the identity provider. */
            subject: string;
            email: string | null;
            /** @description As the provider said at your last sign-in. */
            email_verified: boolean;
            name: string | null;
            /** @enum {string} */
            plan: "free" | "paid";
            is_admin: boolean;
            /** @description Why you have had no sign-up credits. They come at the first sign-in at which it no longer holds. */
            signup_credits_withheld: ("email_unverified" | "mailbox_used") | null;
            limits: components["schemas"]["PlanLimits"];
            /** Format: date-time */
            created_at: string;
        };
        PlanLimits: {
            max_upload_bytes: number;
            max_duration_seconds: number;
            max_unfinished_jobs: number;
        };
        Credits: {
            /** @description Below zero after a clawback, which blocks new jobs until it is settled. */
            balance: number;
        };
        LedgerEntry: {
            id: string;
            /** @enum {string} */
            kind: "signup" | "grant" | "purchase" | "job_debit" | "job_refund" | "clawback" | "clawback_reversal";
            /** @description Positive when credits were added. */
            amount: number;
            balance_after: number;
            description: string;
            job_id: string | null;
            /** @description The job's file. Null once that is deleted. */
            filename: string | null;
            /** Format: date-time */
            created_at: string;
        };
        Pricing: {
            /** @description The price of one pass. Past the last tier, its price applies for each such length started. */
            tiers: {
                up_to_seconds: number;
                credits: number;
            }[];
            plans: {
                free: components["schemas"]["PlanLimits"];
                paid: components["schemas"]["PlanLimits"];
            };
            /** @description Given to a new user with a verified email, once for each mailbox. */
            signup_credits: number;
            original_retention_days: number;
            output_retention_days: number;
        };
        AccountData: {
            /** Format: date-time */
            exported_at: string;
            profile: {
                [key: string]: unknown;
            };
        } & {
            [key: string]: unknown;
        };
        Links: {
            terms_url: string | null;
            privacy_url: string | null;
            support_url: string | null;
        };
        Usage: {
            /** @description What counts against the quota: the sum of `storage`. Stems and audio mixes do not. */
            storage_bytes: number;
            /** @description The plan's quota. Over it you keep all that you have, and can add nothing. */
            storage_limit_bytes: number;
            storage: {
                originals_bytes: number;
                /** @description Unfinished uploads, at the size that was announced. */
                uploads_bytes: number;
                /** @description Sample packs, with their exports. */
                packs_bytes: number;
                exports_bytes: number;
                /** @description MP4 files: jobs' videos and stem files, and mixes in those formats. */
                videos_bytes: number;
            };
            /** @description Today's worker time on exports, mixes and sample packs. */
            media_seconds: number;
            /** @description From here on, new ones are refused with `media_allowance_used`. */
            media_limit_seconds: number;
            /** @description Today's worker time on checking uploads. */
            check_seconds: number;
            /** @description From here on, new uploads are refused with `media_allowance_used`. */
            check_limit_seconds: number;
            /** @description Today's worker time on jobs that were then cancelled, or failed for their file or options. */
            refunded_seconds: number;
            /** @description From here on, new jobs are refused with `refund_allowance_used`. */
            refunded_limit_seconds: number;
            /**
             * Format: date-time
             * @description When all three start again from zero: the next 00:00 UTC.
             */
            allowances_reset_at: string;
        };
        CreditPacks: {
            /**
             * @description Only `live` takes real money. `local` is the built-in test checkout, `test` is Stripe's test mode.
             * @enum {string}
             */
            checkout_mode: "local" | "test" | "live" | "not_configured";
            /** @description An ISO 4217 code in lower case. */
            currency: string;
            packs: components["schemas"]["CreditPack"][];
        };
        CreditPack: {
            id: string;
            name: string;
            credits: number;
            /** @description In the currency's smallest unit. */
            amount_cents: number;
        };
        CreateCheckoutSession: {
            pack_id: string;
            /**
             * @description Where the buyer comes back to. `checkout` (`success` or `cancelled`) and `purchase_id` join its query.
             * @default /
             */
            return_path?: string;
        };
        CheckoutSession: {
            /**
             * Format: uri
             * @description Send the buyer here.
             */
            url: string;
            /** Format: uuid */
            purchase_id: string;
        };
        Purchase: {
            /** Format: uuid */
            id: string;
            /**
             * @description `open`: checkout is unfinished. `processing`: a delayed payment is on its way. `paid` stays after a refund.
             * @enum {string}
             */
            status: "open" | "processing" | "expired" | "failed" | "paid";
            pack_id: string;
            pack_name: string;
            credits: number;
            /** @description Taken back for refunds and disputes. */
            credits_clawed_back: number;
            /** @description In the currency's smallest unit. */
            amount_cents: number;
            /** @description Pending refunds count; failed ones do not. */
            refunded_cents: number;
            /** @description Withdrawn for disputes and not reinstated. */
            disputed_cents: number;
            /** @description What is left of the payment. */
            refundable_cents: number;
            /** @description An ISO 4217 code in lower case. */
            currency: string;
            /** @enum {string} */
            checkout_mode: "local" | "test" | "live";
            /** @description Stripe's receipt, once paid. Its links expire; reading the purchase by its id asks for a new one. */
            receipt_url: string | null;
            /** Format: date-time */
            created_at: string;
            paid_at: string | null;
        };
        CreateApiKey: {
            /**
             * @description To tell your keys apart.
             * @default API key
             */
            name?: string;
            /** @description The most that `credits_spent` may reach. Null for no cap. */
            spending_cap?: number | null;
        };
        NewApiKey: {
            /** Format: uuid */
            id: string;
            name: string;
            /** @description The key's prefix and last four characters. */
            hint: string;
            /** @description The most that `credits_spent` may reach. Null for no cap. */
            spending_cap: number | null;
            /** @description What the jobs ordered with this key have cost, less their refunds. */
            credits_spent: number;
            /** Format: date-time */
            created_at: string;
            /** @description To within a minute. */
            last_used_at: string | null;
            /** @description Shown only in this answer. Send it as `Authorization: Bearer <key>`. */
            key: string;
        };
        ApiKey: {
            /** Format: uuid */
            id: string;
            name: string;
            /** @description The key's prefix and last four characters. */
            hint: string;
            /** @description The most that `credits_spent` may reach. Null for no cap. */
            spending_cap: number | null;
            /** @description What the jobs ordered with this key have cost, less their refunds. */
            credits_spent: number;
            /** Format: date-time */
            created_at: string;
            /** @description To within a minute. */
            last_used_at: string | null;
        };
        UpdateApiKey: {
            /** @description The most that `credits_spent` may reach. Null for no cap. */
            spending_cap: number | null;
        };
        StartSignIn: {
            /** @description PKCE: the SHA-256 of a random `code_verifier`, in base64url without padding. */
            code_challenge: string;
            /**
             * @description Asks the provider not to sign the last user straight back in. One that takes only the other value gets that.
             * @enum {string}
             */
            prompt?: "login" | "select_account";
        };
        Authorization: {
            /**
             * Format: uri
             * @description Send the browser here. It returns to `/auth/callback?code=…&state=…`.
             */
            authorization_url: string;
            /** @description Keep it with the verifier, and check that the callback brings the same. */
            state: string;
        };
        Login: {
            code: string;
            state: string;
            code_verifier: string;
            /**
             * @description For pages on this service's origin: the refresh token goes into an HttpOnly cookie, not the body.
             * @default false
             */
            use_cookie?: boolean;
        };
        Session: {
            /** @description Send as `Authorization: Bearer <token>`. */
            access_token: string;
            /** @enum {string} */
            token_type: "Bearer";
            /** @description Seconds for which the access token works. */
            expires_in: number;
            /** @description Replaces the one you had. Null when it is in the cookie. */
            refresh_token: string | null;
        };
        RefreshToken: {
            /** @description Leave out to use the cookie. */
            refresh_token?: string;
        };
        AdminJob: {
            /** Format: uuid */
            job_id: string;
            /** Format: uuid */
            asset_id: string;
            filename: string;
            /** @enum {string} */
            status: "queued" | "processing" | "completed" | "failed" | "cancelled";
            progress: number;
            config: components["schemas"]["JobConfig"];
            /** @description The sound that was asked for, as it was written. */
            description: string | null;
            /** @description What the stems of a described job hold. */
            interpretation: components["schemas"]["Interpretation"] | null;
            /** @description The names of the stems that are delivered, in order. */
            stem_names: string[];
            /** @description What the job was charged. */
            credits: number;
            /** @description True once those credits have been returned. */
            refunded: boolean;
            /** @description Of the stems: the chosen track, or its stretch. */
            duration_seconds: number;
            /** @description Null when not known. */
            bpm: number | null;
            /** @description Such as `C# minor`. Null when not known. */
            key: string | null;
            /** @description The one gain that all stems share: below 1 where they would have clipped. */
            gain: number | null;
            /** @description The model that ran. */
            model: string | null;
            /** @description The execution provider that ran it: `cpu` or `cuda`. */
            provider: string | null;
            warnings: string[];
            /** @description Why the job failed. */
            error: string | null;
            error_code: string | null;
            /** @description The job that this one repeats. */
            retry_of: string | null;
            /** Format: date-time */
            created_at: string;
            started_at: string | null;
            finished_at: string | null;
            /** @description When the outputs are removed. */
            expires_at: string | null;
            expired: boolean;
            user: components["schemas"]["UserRef"];
            attempt_count: number;
            /** @description True if the file was deleted or taken down. */
            deleted: boolean;
        };
        UserRef: {
            /** Format: uuid */
            id: string;
            email: string | null;
        };
        AdminJobDetail: {
            /** Format: uuid */
            job_id: string;
            /** Format: uuid */
            asset_id: string;
            filename: string;
            /** @enum {string} */
            status: "queued" | "processing" | "completed" | "failed" | "cancelled";
            progress: number;
            config: components["schemas"]["JobConfig"];
            /** @description The sound that was asked for, as it was written. */
            description: string | null;
            /** @description What the stems of a described job hold. */
            interpretation: components["schemas"]["Interpretation"] | null;
            /** @description The names of the stems that are delivered, in order. */
            stem_names: string[];
            /** @description What the job was charged. */
            credits: number;
            /** @description True once those credits have been returned. */
            refunded: boolean;
            /** @description Of the stems: the chosen track, or its stretch. */
            duration_seconds: number;
            /** @description Null when not known. */
            bpm: number | null;
            /** @description Such as `C# minor`. Null when not known. */
            key: string | null;
            /** @description The one gain that all stems share: below 1 where they would have clipped. */
            gain: number | null;
            /** @description The model that ran. */
            model: string | null;
            /** @description The execution provider that ran it: `cpu` or `cuda`. */
            provider: string | null;
            warnings: string[];
            /** @description Why the job failed. */
            error: string | null;
            error_code: string | null;
            /** @description The job that this one repeats. */
            retry_of: string | null;
            /** Format: date-time */
            created_at: string;
            started_at: string | null;
            finished_at: string | null;
            /** @description When the outputs are removed. */
            expires_at: string | null;
            expired: boolean;
            user: components["schemas"]["UserRef"];
            attempt_count: number;
            /** @description True if the file was deleted or taken down. */
            deleted: boolean;
            /** @description Of the request that made the job. Its log lines carry it. */
            request_id: string | null;
            attempts: components["schemas"]["Attempt"][];
            ledger: components["schemas"]["LedgerEntry"][];
        };
        Attempt: {
            number: number;
            worker_id: string;
            /** Format: date-time */
            started_at: string;
            ended_at: string | null;
            /** @description Null while it runs. */
            outcome: ("completed" | "failed" | "cancelled" | "handed_back" | "lease_expired" | "yielded") | null;
            error_code: string | null;
            error_detail: string | null;
            /** @description Null if the worker died before it could report. */
            compute_seconds: number | null;
        };
        QueueOverview: {
            queues: {
                /** @enum {string} */
                name: "separation" | "media";
                postgres: {
                    waiting: number;
                    running: number;
                    oldest_wait_seconds: number;
                };
                /** @description Approximate. Null while SQS is not answering. */
                sqs: {
                    visible: number;
                    in_flight: number;
                    dead_letters: number;
                } | null;
            }[];
            workers: {
                id: string;
                queues: ("separation" | "media")[];
                /** @description Null for a worker that runs no model. */
                provider: string | null;
                models: string[];
                running: {
                    /** Format: uuid */
                    id: string;
                    kind: string;
                    /** Format: date-time */
                    started_at: string;
                }[];
                /** Format: date-time */
                started_at: string;
                /** Format: date-time */
                seen_at: string;
            }[];
            /** @description Messages and deletions that are due or being retried. */
            outbox_due: number;
        };
        DeadLetters: {
            items: {
                body: string;
                /** @description Null if it is not ours. */
                task_id: string | null;
            }[];
        };
        RedriveResult: {
            moved: number;
            /** @description Messages that are not ours, which would only come back. */
            discarded: number;
        };
        AdminUser: {
            /** Format: uuid */
            id: string;
            email: string | null;
            email_verified: boolean;
            name: string | null;
            /** @enum {string} */
            plan: "free" | "paid";
            /** @description False while the purchases decide the plan. */
            plan_set_by_hand: boolean;
            balance: number;
            job_count: number;
            /** Format: date-time */
            created_at: string;
            deleted_at: string | null;
            suspended_at: string | null;
        };
        RevocationResult: {
            revoked_keys: number;
            ended_sessions: number;
        };
        AdminFile: {
            /** Format: uuid */
            asset_id: string;
            user: components["schemas"]["UserRef"];
            filename: string;
            /** @enum {string} */
            kind: "audio" | "zip" | "bin" | "graphics" | "lyrics";
            /** @enum {string} */
            status: "probing" | "ready" | "rejected";
            size_bytes: number;
            duration_seconds: number | null;
            job_count: number;
            pack_count: number;
            /** Format: date-time */
            created_at: string;
            /** @description The original is gone. What was made from it may not be. */
            expired: boolean;
        };
        TakedownResult: {
            /** Format: uuid */
            user_id: string;
            /** @description What went with the file. Null if it had been deleted already. */
            removed: {
                jobs: number;
                sample_packs: number;
                exports: number;
            } | null;
        };
        /** @description Its compute and storage include its exports'. */
        AdminSamplePack: {
            /** Format: uuid */
            pack_id: string;
            /** Format: uuid */
            asset_id: string;
            filename: string;
            user: components["schemas"]["UserRef"];
            /** @enum {string} */
            status: "queued" | "processing" | "completed" | "failed" | "cancelled";
            error_code: string | null;
            /** @description On media workers, of every attempt that has ended. A separation is a job. */
            compute_seconds: number;
            storage_bytes: number;
            /** Format: date-time */
            created_at: string;
            expired: boolean;
            deleted: boolean;
        };
        AdminExport: {
            /** Format: uuid */
            export_id: string;
            /** @description Null once it is deleted. */
            format: ("mp3" | "wav" | "flac" | "mp3g" | "mp3g-zip" | "wavg" | "bin" | "mp4") | null;
            track_count: number;
            user: components["schemas"]["UserRef"];
            /** @enum {string} */
            status: "queued" | "processing" | "completed" | "failed" | "cancelled";
            error_code: string | null;
            /** @description On media workers, of every attempt that has ended. A separation is a job. */
            compute_seconds: number;
            storage_bytes: number;
            /** Format: date-time */
            created_at: string;
            expired: boolean;
            deleted: boolean;
        };
        RefundResult: {
            /** Format: uuid */
            user_id: string;
            /** @description The user's, afterwards. */
            balance: number;
            job: {
                /** Format: uuid */
                job_id: string;
                credits: number;
                /** @description True if this request changed nothing. */
                already_refunded: boolean;
            } | null;
            purchase: components["schemas"]["Purchase"] | null;
            refund: components["schemas"]["PaymentRefund"] | null;
        };
        PaymentRefund: {
            /** @description Stripe's id for the refund. */
            id: string;
            /** @description In the currency's smallest unit. */
            amount_cents: number;
            /** @enum {string} */
            status: "pending" | "succeeded" | "failed";
        };
        GrantResult: {
            /** Format: uuid */
            user_id: string;
            balance: number;
            entry: components["schemas"]["LedgerEntry"];
        };
        Metrics: {
            currency: string;
            totals: components["schemas"]["Figures"];
            /** @description Every UTC day of the period, oldest first. A job counts on the day it finished. */
            days: {
                /** Format: date */
                day: string;
                completed: number;
                failed: number;
                cancelled: number;
                /** @description Of the completed jobs. */
                audio_seconds: number;
                /** @description From creation to the first attempt. Null if no job started. */
                wait_seconds: components["schemas"]["Percentiles"] | null;
                /** @description From the first attempt to completion. Null if no job completed. */
                run_seconds: components["schemas"]["Percentiles"] | null;
                /** @description Of every attempt at a job, whether or not it delivered. */
                compute_seconds: number;
                /** @description Those seconds at `COMPUTE_CENTS_PER_HOUR`. Idle time is not counted. */
                compute_cost_cents: number;
                /** @description The same for upload checks, mixes, sample packs and exports. */
                media_seconds: number;
                /** @description Those seconds at `MEDIA_CENTS_PER_HOUR`. */
                media_cost_cents: number;
                /** @description The day's peak. For the whole period, today's. */
                storage_bytes: number;
                /** @description Each day's peak at `STORAGE_CENTS_PER_GB_MONTH`. */
                storage_cost_cents: number;
                /** @description The three costs together. */
                cost_cents: number;
                /** @description Payments less refunds and disputes, before Stripe's fees. */
                revenue_cents: number;
            }[];
            /** @description The period's costs, by what they were for. */
            costs: {
                /** @enum {string} */
                kind: "stems" | "originals" | "mixes" | "packs" | "exports";
                compute_seconds: number;
                compute_cost_cents: number;
                /** @description Today's peak. */
                storage_bytes: number;
                storage_cost_cents: number;
            }[];
            /** @description Commonest first. */
            failures: {
                error_code: string;
                count: number;
            }[];
        };
        Figures: {
            completed: number;
            failed: number;
            cancelled: number;
            /** @description Of the completed jobs. */
            audio_seconds: number;
            /** @description From creation to the first attempt. Null if no job started. */
            wait_seconds: components["schemas"]["Percentiles"] | null;
            /** @description From the first attempt to completion. Null if no job completed. */
            run_seconds: components["schemas"]["Percentiles"] | null;
            /** @description Of every attempt at a job, whether or not it delivered. */
            compute_seconds: number;
            /** @description Those seconds at `COMPUTE_CENTS_PER_HOUR`. Idle time is not counted. */
            compute_cost_cents: number;
            /** @description The same for upload checks, mixes, sample packs and exports. */
            media_seconds: number;
            /** @description Those seconds at `MEDIA_CENTS_PER_HOUR`. */
            media_cost_cents: number;
            /** @description The day's peak. For the whole period, today's. */
            storage_bytes: number;
            /** @description Each day's peak at `STORAGE_CENTS_PER_GB_MONTH`. */
            storage_cost_cents: number;
            /** @description The three costs together. */
            cost_cents: number;
            /** @description Payments less refunds and disputes, before Stripe's fees. */
            revenue_cents: number;
        };
        Percentiles: {
            p50: number;
            p95: number;
            p99: number;
        };
        AuditEvent: {
            /** Format: uuid */
            id: string;
            actor: components["schemas"]["UserRef"];
            /** @description Whose account it concerns. */
            customer: components["schemas"]["UserRef"] | null;
            action: string;
            /** @description The job, purchase, user, file or queue concerned. */
            target_id: string | null;
            reason: string | null;
            details: {
                [key: string]: unknown;
            };
            request_id: string;
            /** Format: date-time */
            created_at: string;
        };
    };
    responses: never;
    parameters: never;
    requestBodies: never;
    headers: never;
    pathItems: never;
}
export type $defs = Record<string, never>;
export interface operations {
    initializeUpload: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    filename: string;
                    /** @description The exact size. Storage refuses parts that do not add up to it. */
                    size_bytes: number;
                    /** @description Recorded only: the probe goes by the bytes. */
                    content_type?: string;
                };
            };
        };
        responses: {
            /** @description The upload, with a signed URL for each part. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Upload"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `request_too_large`: The request body is too large.
             *
             *     `file_too_large`: The file is over the size limit of the plan.
             *
             *     `storage_quota_exceeded`: The plan's storage has no room for this. Delete files, sample packs or exports.
             */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `empty_file`: The file, or its audio stream, is empty. */
            422: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `rate_limited`: Too many requests. Retry-After says when to continue.
             *
             *     `too_many_uploads`: Too many uploads are open. Complete or abort some.
             *
             *     `media_allowance_used`: The day's time for exports, mixes and sample packs, or for upload checks, is used up. It renews at 00:00 UTC.
             */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    resumeUpload: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The parts that arrived, and fresh URLs for the rest. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Upload"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    abortUpload: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Aborted. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `invalid_state`: The resource is not in a state that allows this. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    signUploadParts: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description By default, every part. */
                    part_numbers?: number[];
                };
            };
        };
        responses: {
            /** @description The upload, with fresh URLs for those parts. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Upload"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `invalid_state`: The resource is not in a state that allows this. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `request_too_large`: The request body is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    completeUpload: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    parts: {
                        part_number: number;
                        /** @description The `ETag` header that storage answered the PUT with. */
                        etag: string;
                    }[];
                };
            };
        };
        responses: {
            /** @description The asset is ready for jobs. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Asset"];
                };
            };
            /** @description The probe is still running. Poll `GET /v1/assets/{id}`. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Asset"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `invalid_state`: The resource is not in a state that allows this. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `request_too_large`: The request body is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `upload_incomplete`: Parts are missing or differ from what storage holds. Send them and complete again.
             *
             *     `empty_file`: The file, or its audio stream, is empty.
             *
             *     `unsupported_media`: The file is not audio or video in a supported format.
             *
             *     `no_audio_stream`: The file has no audio stream.
             *
             *     `too_long`: The decoded audio is over the length limit.
             *
             *     `decode_timeout`: The file took too long to decode.
             *
             *     `probe_failed`: A fault on our side kept the file from being checked. Upload it again.
             */
            422: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    listJobs: {
        parameters: {
            query?: {
                limit?: number;
                /** @description `next_cursor` of the page before. */
                cursor?: string;
                status?: "queued" | "processing" | "completed" | "failed" | "cancelled";
                asset_id?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Jobs, newest first. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["JobSummary"][];
                        /** @description Null on the last page. */
                        next_cursor: string | null;
                    };
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    createJob: {
        parameters: {
            query?: never;
            header?: {
                /** @description Any text of up to 255 characters. Repeating a request with the same key has no second effect. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description An asset whose status is `ready`. */
                    asset_id: string;
                    /** @description A sound to keep or remove, such as `remove the drums` or `ohne Schlagzeug`. The stems are `target` and `residual`. */
                    description?: string;
                    /** @default {} */
                    config?: {
                        /**
                         * @description 2: vocals and instrumental. 4: drums, bass, other and vocals. 6 adds guitar and piano, if a model has them.
                         * @default 4
                         * @enum {number}
                         */
                        stems?: 2 | 4 | 6;
                        /** @description Deliver the parts of these stems in their place: `["drums"]` gives kick, snare, toms, hihat and cymbals. A part can be split again if a model takes it. `GET /v1/models` lists what can be split. */
                        split?: string[];
                        /**
                         * @description The file format of the stems. m4a is AAC; ogg is Vorbis.
                         * @default wav
                         * @enum {string}
                         */
                        format?: "wav" | "flac" | "mp3" | "ogg" | "m4a";
                        /**
                         * @description Trades speed against separation quality. `best` runs each model twice, so it costs twice as much, and more where it picks several.
                         * @default balanced
                         * @enum {string}
                         */
                        quality?: "fast" | "balanced" | "best";
                        /** @description Deliver this stem only. `instrumental` is everything but the vocals, whatever `stems` says. */
                        single_stem?: string;
                        /** @description For mp3, ogg and m4a. By default 320 for mp3, about 256 for the others, less at low sample rates. */
                        bitrate_kbps?: number;
                        /** @description The stems' sample rate in Hz. By default the input's, or the nearest that the format allows. */
                        sample_rate?: number;
                        /**
                         * @description For wav and flac; 32 is floating point and needs wav. By default the input's, and 16 at least.
                         * @enum {number}
                         */
                        bit_depth?: 16 | 24 | 32;
                        /** @description If the highest peak of any stem is above this level (1 is full scale), turn all stems down to it. */
                        normalization_threshold?: number;
                        /** @description If the highest peak of any stem is below this level, turn all stems up to it. */
                        amplification_threshold?: number;
                        /** @description File names by stem, without the extension, such as `{"vocals": "Lead take"}`. */
                        output_names?: {
                            [key: string]: string;
                        };
                        /** @description Also deliver the input's picture with each stem as its sound, as MP4. The input must be a video. */
                        video?: boolean;
                        /** @description Also deliver the song and its four stems in one `.stem.mp4`, for Traktor and Mixxx. */
                        stem_file?: boolean;
                        /** @description The least share of a segment that overlaps the next. By default set by `quality`. The price is multiplied by 1 / (1 - overlap), rounded: up to 0.33 costs nothing more. */
                        overlap?: number;
                        /** @description How many shifted passes are averaged; the price is multiplied by it. By default 2 for `best`, else 1. */
                        shifts?: number;
                        /** @description A sound to keep or remove, in words. The stems are then `target` and `residual`, whatever `stems` says. */
                        description?: string;
                        /** @description The id or an alias of an installed model. By default `quality` picks. One with stems of its own delivers those, unless `stems` is 2 or 6. */
                        model?: string;
                        /** @description Combine several models. The price is the sum of their prices. */
                        ensemble?: {
                            /**
                             * @description Chooses the algorithm and the two best installed models for each stem. The other fields win over it.
                             * @enum {string}
                             */
                            preset?: "balanced" | "vocal_balanced" | "vocal_clean" | "vocal_full" | "instrumental_balanced" | "instrumental_clean" | "instrumental_full" | "karaoke";
                            /** @description Ids or aliases. Each stem is combined from those that give it. */
                            models?: string[];
                            /**
                             * @description By default the preset's, else `avg_wave`.
                             * @enum {string}
                             */
                            algorithm?: "avg_wave" | "median_wave" | "min_wave" | "max_wave" | "avg_fft" | "median_fft" | "min_fft" | "max_fft" | "uvr_max_spec" | "uvr_min_spec" | "ensemble_wav";
                            /** @description One for each of `models`, for `avg_wave` and `avg_fft`. By default equal. */
                            weights?: number[];
                        };
                        /** @description Pick the best models whose relative costs add up to this at most, or else the quickest. HTDemucs costs 1. By default 1 for `fast`, 2 for `balanced` and 12 for `best`. */
                        time_budget?: number;
                        /** @description MDX-Net models also hear the inverted input, which cancels their own noise and doubles their price. */
                        mdx_denoise?: boolean;
                        /** @description How hard VR models push doubtful sound out of the instrumental; under 0 they leave more in. By default 5. */
                        vr_aggression?: number;
                        /** @description VR models average in a shifted pass, which doubles their price. */
                        vr_tta?: boolean;
                        /** @description VR models give the isolated sound a share of what lies above their bands, by mirroring its spectrum. */
                        vr_high_end?: boolean;
                        /** @description Where a VR model's mask stays above this threshold in every bin, its own stem gets the whole input. Try 0.1 to 0.3. */
                        vr_post_process?: number;
                        /** @description Make the stem that the models leave by UVR's spectral inversion, not by subtraction. The stems then do not sum to the input. */
                        invert_spectrum?: boolean;
                        /** @description The models hear the input this many semitones higher; the stems keep its pitch and length. Lower is slower: the factor for `overlap` is multiplied by 2 ^ (-pitch_shift / 12) before it is rounded, so -7 or less doubles the usual price. */
                        pitch_shift?: number;
                        /** @description Which of the file's audio tracks to use, counted from 1. By default the one that the file marks so. */
                        audio_track?: number;
                        /** @description Use only the stretch from here on, to the nearest sample. The price is by the length of the stretch. */
                        start_seconds?: number;
                        /** @description Use only the stretch up to here. A time past the end of the audio means its end. */
                        end_seconds?: number;
                    };
                    /** @description A public HTTPS address that gets the job when it ends, signed with the secret at `GET /v1/webhooks/secret`. */
                    webhook_url?: string;
                };
            };
        };
        responses: {
            /** @description The job. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Job"];
                };
            };
            /**
             * @description `invalid_request`: A field is missing, malformed or unknown.
             *
             *     `url_not_allowed`: The URL is not a public HTTPS address, or leads to one that is not.
             */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `insufficient_credits`: The balance does not cover the price.
             *
             *     `spending_cap_reached`: The price would take this API key past its spending cap.
             */
            402: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `invalid_state`: The resource is not in a state that allows this.
             *
             *     `idempotency_conflict`: This Idempotency-Key was used before with another request.
             */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `expired`: The files have passed their retention date or were deleted. */
            410: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `request_too_large`: The request body is too large.
             *
             *     `storage_quota_exceeded`: The plan's storage has no room for this. Delete files, sample packs or exports.
             */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `unsupported_option`: The options cannot be honoured together, or not for this file.
             *
             *     `stem_unavailable`: No installed model produces a requested stem.
             *
             *     `description_not_understood`: The description is empty, unclear or contradicts itself.
             *
             *     `model_not_installed`: A model that was asked for is not installed.
             *
             *     `model_not_licensed`: The job needs a model that this service has no licence to sell.
             */
            422: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `rate_limited`: Too many requests. Retry-After says when to continue.
             *
             *     `too_many_jobs`: The plan allows no more unfinished jobs.
             *
             *     `refund_allowance_used`: Too much work was spent today on jobs that were refunded. It renews at 00:00 UTC.
             */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    quoteJob: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description An asset whose status is `ready`. */
                    asset_id: string;
                    /** @description A sound to keep or remove, such as `remove the drums` or `ohne Schlagzeug`. The stems are `target` and `residual`. */
                    description?: string;
                    /** @default {} */
                    config?: {
                        /**
                         * @description 2: vocals and instrumental. 4: drums, bass, other and vocals. 6 adds guitar and piano, if a model has them.
                         * @default 4
                         * @enum {number}
                         */
                        stems?: 2 | 4 | 6;
                        /** @description Deliver the parts of these stems in their place: `["drums"]` gives kick, snare, toms, hihat and cymbals. A part can be split again if a model takes it. `GET /v1/models` lists what can be split. */
                        split?: string[];
                        /**
                         * @description The file format of the stems. m4a is AAC; ogg is Vorbis.
                         * @default wav
                         * @enum {string}
                         */
                        format?: "wav" | "flac" | "mp3" | "ogg" | "m4a";
                        /**
                         * @description Trades speed against separation quality. `best` runs each model twice, so it costs twice as much, and more where it picks several.
                         * @default balanced
                         * @enum {string}
                         */
                        quality?: "fast" | "balanced" | "best";
                        /** @description Deliver this stem only. `instrumental` is everything but the vocals, whatever `stems` says. */
                        single_stem?: string;
                        /** @description For mp3, ogg and m4a. By default 320 for mp3, about 256 for the others, less at low sample rates. */
                        bitrate_kbps?: number;
                        /** @description The stems' sample rate in Hz. By default the input's, or the nearest that the format allows. */
                        sample_rate?: number;
                        /**
                         * @description For wav and flac; 32 is floating point and needs wav. By default the input's, and 16 at least.
                         * @enum {number}
                         */
                        bit_depth?: 16 | 24 | 32;
                        /** @description If the highest peak of any stem is above this level (1 is full scale), turn all stems down to it. */
                        normalization_threshold?: number;
                        /** @description If the highest peak of any stem is below this level, turn all stems up to it. */
                        amplification_threshold?: number;
                        /** @description File names by stem, without the extension, such as `{"vocals": "Lead take"}`. */
                        output_names?: {
                            [key: string]: string;
                        };
                        /** @description Also deliver the input's picture with each stem as its sound, as MP4. The input must be a video. */
                        video?: boolean;
                        /** @description Also deliver the song and its four stems in one `.stem.mp4`, for Traktor and Mixxx. */
                        stem_file?: boolean;
                        /** @description The least share of a segment that overlaps the next. By default set by `quality`. The price is multiplied by 1 / (1 - overlap), rounded: up to 0.33 costs nothing more. */
                        overlap?: number;
                        /** @description How many shifted passes are averaged; the price is multiplied by it. By default 2 for `best`, else 1. */
                        shifts?: number;
                        /** @description A sound to keep or remove, in words. The stems are then `target` and `residual`, whatever `stems` says. */
                        description?: string;
                        /** @description The id or an alias of an installed model. By default `quality` picks. One with stems of its own delivers those, unless `stems` is 2 or 6. */
                        model?: string;
                        /** @description Combine several models. The price is the sum of their prices. */
                        ensemble?: {
                            /**
                             * @description Chooses the algorithm and the two best installed models for each stem. The other fields win over it.
                             * @enum {string}
                             */
                            preset?: "balanced" | "vocal_balanced" | "vocal_clean" | "vocal_full" | "instrumental_balanced" | "instrumental_clean" | "instrumental_full" | "karaoke";
                            /** @description Ids or aliases. Each stem is combined from those that give it. */
                            models?: string[];
                            /**
                             * @description By default the preset's, else `avg_wave`.
                             * @enum {string}
                             */
                            algorithm?: "avg_wave" | "median_wave" | "min_wave" | "max_wave" | "avg_fft" | "median_fft" | "min_fft" | "max_fft" | "uvr_max_spec" | "uvr_min_spec" | "ensemble_wav";
                            /** @description One for each of `models`, for `avg_wave` and `avg_fft`. By default equal. */
                            weights?: number[];
                        };
                        /** @description Pick the best models whose relative costs add up to this at most, or else the quickest. HTDemucs costs 1. By default 1 for `fast`, 2 for `balanced` and 12 for `best`. */
                        time_budget?: number;
                        /** @description MDX-Net models also hear the inverted input, which cancels their own noise and doubles their price. */
                        mdx_denoise?: boolean;
                        /** @description How hard VR models push doubtful sound out of the instrumental; under 0 they leave more in. By default 5. */
                        vr_aggression?: number;
                        /** @description VR models average in a shifted pass, which doubles their price. */
                        vr_tta?: boolean;
                        /** @description VR models give the isolated sound a share of what lies above their bands, by mirroring its spectrum. */
                        vr_high_end?: boolean;
                        /** @description Where a VR model's mask stays above this threshold in every bin, its own stem gets the whole input. Try 0.1 to 0.3. */
                        vr_post_process?: number;
                        /** @description Make the stem that the models leave by UVR's spectral inversion, not by subtraction. The stems then do not sum to the input. */
                        invert_spectrum?: boolean;
                        /** @description The models hear the input this many semitones higher; the stems keep its pitch and length. Lower is slower: the factor for `overlap` is multiplied by 2 ^ (-pitch_shift / 12) before it is rounded, so -7 or less doubles the usual price. */
                        pitch_shift?: number;
                        /** @description Which of the file's audio tracks to use, counted from 1. By default the one that the file marks so. */
                        audio_track?: number;
                        /** @description Use only the stretch from here on, to the nearest sample. The price is by the length of the stretch. */
                        start_seconds?: number;
                        /** @description Use only the stretch up to here. A time past the end of the audio means its end. */
                        end_seconds?: number;
                    };
                    /** @description A public HTTPS address that gets the job when it ends, signed with the secret at `GET /v1/webhooks/secret`. */
                    webhook_url?: string;
                };
            };
        };
        responses: {
            /** @description The price and your balance. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Quote"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `invalid_state`: The resource is not in a state that allows this. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `expired`: The files have passed their retention date or were deleted. */
            410: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `request_too_large`: The request body is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `unsupported_option`: The options cannot be honoured together, or not for this file.
             *
             *     `stem_unavailable`: No installed model produces a requested stem.
             *
             *     `description_not_understood`: The description is empty, unclear or contradicts itself.
             *
             *     `model_not_installed`: A model that was asked for is not installed.
             *
             *     `model_not_licensed`: The job needs a model that this service has no licence to sell.
             */
            422: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    getJob: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The job. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Job"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    streamJobEvents: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The stream. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "text/event-stream": string;
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    cancelJob: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The cancelled job. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Job"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `invalid_state`: The resource is not in a state that allows this. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `request_too_large`: The request body is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    retryJob: {
        parameters: {
            query?: never;
            header?: {
                /** @description Any text of up to 255 characters. Repeating a request with the same key has no second effect. */
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The new job, charged anew, with `retry_of` set. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Job"];
                };
            };
            /**
             * @description `invalid_request`: A field is missing, malformed or unknown.
             *
             *     `url_not_allowed`: The URL is not a public HTTPS address, or leads to one that is not.
             */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `insufficient_credits`: The balance does not cover the price.
             *
             *     `spending_cap_reached`: The price would take this API key past its spending cap.
             */
            402: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `invalid_state`: The resource is not in a state that allows this.
             *
             *     `idempotency_conflict`: This Idempotency-Key was used before with another request.
             */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `expired`: The files have passed their retention date or were deleted. */
            410: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `request_too_large`: The request body is too large.
             *
             *     `storage_quota_exceeded`: The plan's storage has no room for this. Delete files, sample packs or exports.
             */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `unsupported_option`: The options cannot be honoured together, or not for this file.
             *
             *     `stem_unavailable`: No installed model produces a requested stem.
             *
             *     `description_not_understood`: The description is empty, unclear or contradicts itself.
             *
             *     `model_not_installed`: A model that was asked for is not installed.
             *
             *     `model_not_licensed`: The job needs a model that this service has no licence to sell.
             */
            422: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `rate_limited`: Too many requests. Retry-After says when to continue.
             *
             *     `too_many_jobs`: The plan allows no more unfinished jobs.
             *
             *     `refund_allowance_used`: Too much work was spent today on jobs that were refunded. It renews at 00:00 UTC.
             */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    listModels: {
        parameters: {
            query?: {
                /** @description Only the models that give this stem, the best first. */
                stem?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Every model that a job can use. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ModelList"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    previewDescription: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description A sound to keep or remove, such as `remove the drums` or `ohne Schlagzeug`. The stems are `target` and `residual`. */
                    description: string;
                    /** @default {} */
                    config?: {
                        /**
                         * @description 2: vocals and instrumental. 4: drums, bass, other and vocals. 6 adds guitar and piano, if a model has them.
                         * @default 4
                         * @enum {number}
                         */
                        stems?: 2 | 4 | 6;
                        /** @description Deliver the parts of these stems in their place: `["drums"]` gives kick, snare, toms, hihat and cymbals. A part can be split again if a model takes it. `GET /v1/models` lists what can be split. */
                        split?: string[];
                        /**
                         * @description The file format of the stems. m4a is AAC; ogg is Vorbis.
                         * @default wav
                         * @enum {string}
                         */
                        format?: "wav" | "flac" | "mp3" | "ogg" | "m4a";
                        /**
                         * @description Trades speed against separation quality. `best` runs each model twice, so it costs twice as much, and more where it picks several.
                         * @default balanced
                         * @enum {string}
                         */
                        quality?: "fast" | "balanced" | "best";
                        /** @description Deliver this stem only. `instrumental` is everything but the vocals, whatever `stems` says. */
                        single_stem?: string;
                        /** @description For mp3, ogg and m4a. By default 320 for mp3, about 256 for the others, less at low sample rates. */
                        bitrate_kbps?: number;
                        /** @description The stems' sample rate in Hz. By default the input's, or the nearest that the format allows. */
                        sample_rate?: number;
                        /**
                         * @description For wav and flac; 32 is floating point and needs wav. By default the input's, and 16 at least.
                         * @enum {number}
                         */
                        bit_depth?: 16 | 24 | 32;
                        /** @description If the highest peak of any stem is above this level (1 is full scale), turn all stems down to it. */
                        normalization_threshold?: number;
                        /** @description If the highest peak of any stem is below this level, turn all stems up to it. */
                        amplification_threshold?: number;
                        /** @description File names by stem, without the extension, such as `{"vocals": "Lead take"}`. */
                        output_names?: {
                            [key: string]: string;
                        };
                        /** @description Also deliver the input's picture with each stem as its sound, as MP4. The input must be a video. */
                        video?: boolean;
                        /** @description Also deliver the song and its four stems in one `.stem.mp4`, for Traktor and Mixxx. */
                        stem_file?: boolean;
                        /** @description The least share of a segment that overlaps the next. By default set by `quality`. The price is multiplied by 1 / (1 - overlap), rounded: up to 0.33 costs nothing more. */
                        overlap?: number;
                        /** @description How many shifted passes are averaged; the price is multiplied by it. By default 2 for `best`, else 1. */
                        shifts?: number;
                        /** @description A sound to keep or remove, in words. The stems are then `target` and `residual`, whatever `stems` says. */
                        description?: string;
                        /** @description The id or an alias of an installed model. By default `quality` picks. One with stems of its own delivers those, unless `stems` is 2 or 6. */
                        model?: string;
                        /** @description Combine several models. The price is the sum of their prices. */
                        ensemble?: {
                            /**
                             * @description Chooses the algorithm and the two best installed models for each stem. The other fields win over it.
                             * @enum {string}
                             */
                            preset?: "balanced" | "vocal_balanced" | "vocal_clean" | "vocal_full" | "instrumental_balanced" | "instrumental_clean" | "instrumental_full" | "karaoke";
                            /** @description Ids or aliases. Each stem is combined from those that give it. */
                            models?: string[];
                            /**
                             * @description By default the preset's, else `avg_wave`.
                             * @enum {string}
                             */
                            algorithm?: "avg_wave" | "median_wave" | "min_wave" | "max_wave" | "avg_fft" | "median_fft" | "min_fft" | "max_fft" | "uvr_max_spec" | "uvr_min_spec" | "ensemble_wav";
                            /** @description One for each of `models`, for `avg_wave` and `avg_fft`. By default equal. */
                            weights?: number[];
                        };
                        /** @description Pick the best models whose relative costs add up to this at most, or else the quickest. HTDemucs costs 1. By default 1 for `fast`, 2 for `balanced` and 12 for `best`. */
                        time_budget?: number;
                        /** @description MDX-Net models also hear the inverted input, which cancels their own noise and doubles their price. */
                        mdx_denoise?: boolean;
                        /** @description How hard VR models push doubtful sound out of the instrumental; under 0 they leave more in. By default 5. */
                        vr_aggression?: number;
                        /** @description VR models average in a shifted pass, which doubles their price. */
                        vr_tta?: boolean;
                        /** @description VR models give the isolated sound a share of what lies above their bands, by mirroring its spectrum. */
                        vr_high_end?: boolean;
                        /** @description Where a VR model's mask stays above this threshold in every bin, its own stem gets the whole input. Try 0.1 to 0.3. */
                        vr_post_process?: number;
                        /** @description Make the stem that the models leave by UVR's spectral inversion, not by subtraction. The stems then do not sum to the input. */
                        invert_spectrum?: boolean;
                        /** @description The models hear the input this many semitones higher; the stems keep its pitch and length. Lower is slower: the factor for `overlap` is multiplied by 2 ^ (-pitch_shift / 12) before it is rounded, so -7 or less doubles the usual price. */
                        pitch_shift?: number;
                        /** @description Which of the file's audio tracks to use, counted from 1. By default the one that the file marks so. */
                        audio_track?: number;
                        /** @description Use only the stretch from here on, to the nearest sample. The price is by the length of the stretch. */
                        start_seconds?: number;
                        /** @description Use only the stretch up to here. A time past the end of the audio means its end. */
                        end_seconds?: number;
                    };
                };
            };
        };
        responses: {
            /** @description What the two stems would hold. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["DescriptionPreview"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `request_too_large`: The request body is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `unsupported_option`: The options cannot be honoured together, or not for this file.
             *
             *     `stem_unavailable`: No installed model produces a requested stem.
             *
             *     `description_not_understood`: The description is empty, unclear or contradicts itself.
             *
             *     `model_not_installed`: A model that was asked for is not installed.
             *
             *     `model_not_licensed`: The job needs a model that this service has no licence to sell.
             */
            422: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    separate: {
        parameters: {
            query?: never;
            header?: {
                /** @description Any text of up to 255 characters. Repeating a request with the same key has no second effect. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "multipart/form-data": {
                    /**
                     * Format: binary
                     * @description The audio or video file.
                     */
                    audio?: string;
                    /**
                     * @description 2: vocals and instrumental. 4: drums, bass, other and vocals. 6 adds guitar and piano, if a model has them. Left out, it is 4 where `split` or `model` needs that.
                     * @default 2
                     * @enum {number}
                     */
                    stems?: 2 | 4 | 6;
                    /** @description Deliver the parts of these stems in their place: `["drums"]` gives kick, snare, toms, hihat and cymbals. A part can be split again if a model takes it. `GET /v1/models` lists what can be split. */
                    split?: string[];
                    /**
                     * @description The file format of the stems. m4a is AAC; ogg is Vorbis.
                     * @default wav
                     * @enum {string}
                     */
                    format?: "wav" | "flac" | "mp3" | "ogg" | "m4a";
                    /**
                     * @description Trades speed against separation quality. `best` runs each model twice, so it costs twice as much, and more where it picks several.
                     * @default balanced
                     * @enum {string}
                     */
                    quality?: "fast" | "balanced" | "best";
                    /** @description Deliver this stem only. `instrumental` is everything but the vocals, whatever `stems` says. */
                    single_stem?: string;
                    /** @description For mp3, ogg and m4a. By default 320 for mp3, about 256 for the others, less at low sample rates. */
                    bitrate_kbps?: number;
                    /** @description The stems' sample rate in Hz. By default the input's, or the nearest that the format allows. */
                    sample_rate?: number;
                    /**
                     * @description For wav and flac; 32 is floating point and needs wav. By default the input's, and 16 at least.
                     * @enum {number}
                     */
                    bit_depth?: 16 | 24 | 32;
                    /** @description If the highest peak of any stem is above this level (1 is full scale), turn all stems down to it. */
                    normalization_threshold?: number;
                    /** @description If the highest peak of any stem is below this level, turn all stems up to it. */
                    amplification_threshold?: number;
                    /** @description File names by stem, without the extension, such as `{"vocals": "Lead take"}`. */
                    output_names?: {
                        [key: string]: string;
                    };
                    /** @description Also deliver the input's picture with each stem as its sound, as MP4. The input must be a video. */
                    video?: boolean;
                    /** @description Also deliver the song and its four stems in one `.stem.mp4`, for Traktor and Mixxx. */
                    stem_file?: boolean;
                    /** @description The least share of a segment that overlaps the next. By default set by `quality`. The price is multiplied by 1 / (1 - overlap), rounded: up to 0.33 costs nothing more. */
                    overlap?: number;
                    /** @description How many shifted passes are averaged; the price is multiplied by it. By default 2 for `best`, else 1. */
                    shifts?: number;
                    /** @description A sound to keep or remove, in words. The stems are then `target` and `residual`, whatever `stems` says. */
                    description?: string;
                    /** @description The id or an alias of an installed model. By default `quality` picks. One with stems of its own delivers those, unless `stems` is 2 or 6. */
                    model?: string;
                    /** @description Combine several models. The price is the sum of their prices. */
                    ensemble?: {
                        /**
                         * @description Chooses the algorithm and the two best installed models for each stem. The other fields win over it.
                         * @enum {string}
                         */
                        preset?: "balanced" | "vocal_balanced" | "vocal_clean" | "vocal_full" | "instrumental_balanced" | "instrumental_clean" | "instrumental_full" | "karaoke";
                        /** @description Ids or aliases. Each stem is combined from those that give it. */
                        models?: string[];
                        /**
                         * @description By default the preset's, else `avg_wave`.
                         * @enum {string}
                         */
                        algorithm?: "avg_wave" | "median_wave" | "min_wave" | "max_wave" | "avg_fft" | "median_fft" | "min_fft" | "max_fft" | "uvr_max_spec" | "uvr_min_spec" | "ensemble_wav";
                        /** @description One for each of `models`, for `avg_wave` and `avg_fft`. By default equal. */
                        weights?: number[];
                    };
                    /** @description Pick the best models whose relative costs add up to this at most, or else the quickest. HTDemucs costs 1. By default 1 for `fast`, 2 for `balanced` and 12 for `best`. */
                    time_budget?: number;
                    /** @description MDX-Net models also hear the inverted input, which cancels their own noise and doubles their price. */
                    mdx_denoise?: boolean;
                    /** @description How hard VR models push doubtful sound out of the instrumental; under 0 they leave more in. By default 5. */
                    vr_aggression?: number;
                    /** @description VR models average in a shifted pass, which doubles their price. */
                    vr_tta?: boolean;
                    /** @description VR models give the isolated sound a share of what lies above their bands, by mirroring its spectrum. */
                    vr_high_end?: boolean;
                    /** @description Where a VR model's mask stays above this threshold in every bin, its own stem gets the whole input. Try 0.1 to 0.3. */
                    vr_post_process?: number;
                    /** @description Make the stem that the models leave by UVR's spectral inversion, not by subtraction. The stems then do not sum to the input. */
                    invert_spectrum?: boolean;
                    /** @description The models hear the input this many semitones higher; the stems keep its pitch and length. Lower is slower: the factor for `overlap` is multiplied by 2 ^ (-pitch_shift / 12) before it is rounded, so -7 or less doubles the usual price. */
                    pitch_shift?: number;
                    /** @description Which of the file's audio tracks to use, counted from 1. By default the one that the file marks so. */
                    audio_track?: number;
                    /** @description Use only the stretch from here on, to the nearest sample. The price is by the length of the stretch. */
                    start_seconds?: number;
                    /** @description Use only the stretch up to here. A time past the end of the audio means its end. */
                    end_seconds?: number;
                    /** @description A public HTTPS address to fetch the file from, in place of `audio`. */
                    source_url?: string;
                    /** @description A public HTTPS address that gets the job when it ends, signed with the secret at `GET /v1/webhooks/secret`. */
                    webhook_url?: string;
                };
                "application/json": {
                    /**
                     * @description 2: vocals and instrumental. 4: drums, bass, other and vocals. 6 adds guitar and piano, if a model has them. Left out, it is 4 where `split` or `model` needs that.
                     * @default 2
                     * @enum {number}
                     */
                    stems?: 2 | 4 | 6;
                    /** @description Deliver the parts of these stems in their place: `["drums"]` gives kick, snare, toms, hihat and cymbals. A part can be split again if a model takes it. `GET /v1/models` lists what can be split. */
                    split?: string[];
                    /**
                     * @description The file format of the stems. m4a is AAC; ogg is Vorbis.
                     * @default wav
                     * @enum {string}
                     */
                    format?: "wav" | "flac" | "mp3" | "ogg" | "m4a";
                    /**
                     * @description Trades speed against separation quality. `best` runs each model twice, so it costs twice as much, and more where it picks several.
                     * @default balanced
                     * @enum {string}
                     */
                    quality?: "fast" | "balanced" | "best";
                    /** @description Deliver this stem only. `instrumental` is everything but the vocals, whatever `stems` says. */
                    single_stem?: string;
                    /** @description For mp3, ogg and m4a. By default 320 for mp3, about 256 for the others, less at low sample rates. */
                    bitrate_kbps?: number;
                    /** @description The stems' sample rate in Hz. By default the input's, or the nearest that the format allows. */
                    sample_rate?: number;
                    /**
                     * @description For wav and flac; 32 is floating point and needs wav. By default the input's, and 16 at least.
                     * @enum {number}
                     */
                    bit_depth?: 16 | 24 | 32;
                    /** @description If the highest peak of any stem is above this level (1 is full scale), turn all stems down to it. */
                    normalization_threshold?: number;
                    /** @description If the highest peak of any stem is below this level, turn all stems up to it. */
                    amplification_threshold?: number;
                    /** @description File names by stem, without the extension, such as `{"vocals": "Lead take"}`. */
                    output_names?: {
                        [key: string]: string;
                    };
                    /** @description Also deliver the input's picture with each stem as its sound, as MP4. The input must be a video. */
                    video?: boolean;
                    /** @description Also deliver the song and its four stems in one `.stem.mp4`, for Traktor and Mixxx. */
                    stem_file?: boolean;
                    /** @description The least share of a segment that overlaps the next. By default set by `quality`. The price is multiplied by 1 / (1 - overlap), rounded: up to 0.33 costs nothing more. */
                    overlap?: number;
                    /** @description How many shifted passes are averaged; the price is multiplied by it. By default 2 for `best`, else 1. */
                    shifts?: number;
                    /** @description A sound to keep or remove, in words. The stems are then `target` and `residual`, whatever `stems` says. */
                    description?: string;
                    /** @description The id or an alias of an installed model. By default `quality` picks. One with stems of its own delivers those, unless `stems` is 2 or 6. */
                    model?: string;
                    /** @description Combine several models. The price is the sum of their prices. */
                    ensemble?: {
                        /**
                         * @description Chooses the algorithm and the two best installed models for each stem. The other fields win over it.
                         * @enum {string}
                         */
                        preset?: "balanced" | "vocal_balanced" | "vocal_clean" | "vocal_full" | "instrumental_balanced" | "instrumental_clean" | "instrumental_full" | "karaoke";
                        /** @description Ids or aliases. Each stem is combined from those that give it. */
                        models?: string[];
                        /**
                         * @description By default the preset's, else `avg_wave`.
                         * @enum {string}
                         */
                        algorithm?: "avg_wave" | "median_wave" | "min_wave" | "max_wave" | "avg_fft" | "median_fft" | "min_fft" | "max_fft" | "uvr_max_spec" | "uvr_min_spec" | "ensemble_wav";
                        /** @description One for each of `models`, for `avg_wave` and `avg_fft`. By default equal. */
                        weights?: number[];
                    };
                    /** @description Pick the best models whose relative costs add up to this at most, or else the quickest. HTDemucs costs 1. By default 1 for `fast`, 2 for `balanced` and 12 for `best`. */
                    time_budget?: number;
                    /** @description MDX-Net models also hear the inverted input, which cancels their own noise and doubles their price. */
                    mdx_denoise?: boolean;
                    /** @description How hard VR models push doubtful sound out of the instrumental; under 0 they leave more in. By default 5. */
                    vr_aggression?: number;
                    /** @description VR models average in a shifted pass, which doubles their price. */
                    vr_tta?: boolean;
                    /** @description VR models give the isolated sound a share of what lies above their bands, by mirroring its spectrum. */
                    vr_high_end?: boolean;
                    /** @description Where a VR model's mask stays above this threshold in every bin, its own stem gets the whole input. Try 0.1 to 0.3. */
                    vr_post_process?: number;
                    /** @description Make the stem that the models leave by UVR's spectral inversion, not by subtraction. The stems then do not sum to the input. */
                    invert_spectrum?: boolean;
                    /** @description The models hear the input this many semitones higher; the stems keep its pitch and length. Lower is slower: the factor for `overlap` is multiplied by 2 ^ (-pitch_shift / 12) before it is rounded, so -7 or less doubles the usual price. */
                    pitch_shift?: number;
                    /** @description Which of the file's audio tracks to use, counted from 1. By default the one that the file marks so. */
                    audio_track?: number;
                    /** @description Use only the stretch from here on, to the nearest sample. The price is by the length of the stretch. */
                    start_seconds?: number;
                    /** @description Use only the stretch up to here. A time past the end of the audio means its end. */
                    end_seconds?: number;
                    /** @description A public HTTPS address to fetch the file from, in place of `audio`. */
                    source_url: string;
                    /** @description A public HTTPS address that gets the job when it ends, signed with the secret at `GET /v1/webhooks/secret`. */
                    webhook_url?: string;
                };
            };
        };
        responses: {
            /** @description The job. Poll `GET /v1/jobs/{id}`. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Job"];
                };
            };
            /**
             * @description `invalid_request`: A field is missing, malformed or unknown.
             *
             *     `url_not_allowed`: The URL is not a public HTTPS address, or leads to one that is not.
             */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `insufficient_credits`: The balance does not cover the price.
             *
             *     `spending_cap_reached`: The price would take this API key past its spending cap.
             */
            402: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `transfer_timeout`: The file stopped arriving, or took too long. */
            408: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `invalid_state`: The resource is not in a state that allows this.
             *
             *     `idempotency_conflict`: This Idempotency-Key was used before with another request.
             */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `expired`: The files have passed their retention date or were deleted. */
            410: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `request_too_large`: The request body is too large.
             *
             *     `storage_quota_exceeded`: The plan's storage has no room for this. Delete files, sample packs or exports.
             *
             *     `file_too_large`: The file is over the size limit of the plan.
             */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `unsupported_option`: The options cannot be honoured together, or not for this file.
             *
             *     `stem_unavailable`: No installed model produces a requested stem.
             *
             *     `description_not_understood`: The description is empty, unclear or contradicts itself.
             *
             *     `model_not_installed`: A model that was asked for is not installed.
             *
             *     `model_not_licensed`: The job needs a model that this service has no licence to sell.
             *
             *     `source_unavailable`: The file at `source_url` could not be fetched.
             *
             *     `empty_file`: The file, or its audio stream, is empty.
             *
             *     `unsupported_media`: The file is not audio or video in a supported format.
             *
             *     `no_audio_stream`: The file has no audio stream.
             *
             *     `too_long`: The decoded audio is over the length limit.
             *
             *     `decode_timeout`: The file took too long to decode.
             *
             *     `probe_failed`: A fault on our side kept the file from being checked. Upload it again.
             */
            422: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `rate_limited`: Too many requests. Retry-After says when to continue.
             *
             *     `too_many_jobs`: The plan allows no more unfinished jobs.
             *
             *     `media_allowance_used`: The day's time for exports, mixes and sample packs, or for upload checks, is used up. It renews at 00:00 UTC.
             *
             *     `too_many_uploads`: Too many uploads are open. Complete or abort some.
             *
             *     `refund_allowance_used`: Too much work was spent today on jobs that were refunded. It renews at 00:00 UTC.
             */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    listWebhooks: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description All of them on one page, newest first. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Webhook"][];
                        /** @description Null on the last page. */
                        next_cursor: string | null;
                    };
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    createWebhook: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateWebhook"];
            };
        };
        responses: {
            /** @description The webhook, with its secret. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["WebhookWithSecret"];
                };
            };
            /**
             * @description `invalid_request`: A field is missing, malformed or unknown.
             *
             *     `url_not_allowed`: The URL is not a public HTTPS address, or leads to one that is not.
             */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `too_many_webhooks`: The account has as many webhooks as it may. Delete one. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `request_too_large`: The request body is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    getWebhookAccountSecret: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Your account's secret. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["WebhookSecret"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    rotateWebhookAccountSecret: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["RotateWebhookSecret"];
            };
        };
        responses: {
            /** @description The new secret. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["WebhookSecret"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `request_too_large`: The request body is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    getWebhook: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The webhook. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Webhook"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    deleteWebhook: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The webhook is gone, with its log and its pending deliveries. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    rotateWebhookSecret: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["RotateWebhookSecret"];
            };
        };
        responses: {
            /** @description The webhook, with its new secret. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["WebhookWithSecret"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `request_too_large`: The request body is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    testWebhook: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The delivery. Read it again for the outcome. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["WebhookDelivery"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `request_too_large`: The request body is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    listWebhookDeliveries: {
        parameters: {
            query?: {
                limit?: number;
                /** @description `next_cursor` of the page before. */
                cursor?: string;
                webhook_id?: string;
                job_id?: string;
                status?: "pending" | "succeeded" | "failed";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Deliveries, newest first. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["WebhookDelivery"][];
                        /** @description Null on the last page. */
                        next_cursor: string | null;
                    };
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    getWebhookDelivery: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The delivery. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["WebhookDelivery"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    redeliverWebhook: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The delivery. Read it again for the outcome. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["WebhookDelivery"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `invalid_state`: The resource is not in a state that allows this. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `request_too_large`: The request body is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    getPreview: {
        parameters: {
            query?: {
                /** @description `true` for what can be played so far. Ask again every second or so until the answer is `complete`. */
                partial?: boolean;
            };
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The previews. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Preview"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `invalid_state`: The resource is not in a state that allows this. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `expired`: The files have passed their retention date or were deleted. */
            410: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    getDownloads: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The links. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Downloads"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `invalid_state`: The resource is not in a state that allows this. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `expired`: The files have passed their retention date or were deleted. */
            410: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    createMix: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description Linear gain by stem name: 1 leaves a stem as it is. Stems not named are left out. Required, except for `stem.mp4`. */
                    gains?: {
                        [key: string]: number;
                    };
                    /**
                     * @description By default, the job's. `mp4` is the original's picture with the mix as its sound. `stem.mp4` is the song and its four stems, as they are, for Traktor and Mixxx.
                     * @enum {string}
                     */
                    format?: "wav" | "flac" | "mp3" | "ogg" | "m4a" | "mp4" | "stem.mp4";
                };
            };
        };
        responses: {
            /** @description The mix. Poll it until it completes. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Mix"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `invalid_state`: The resource is not in a state that allows this. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `expired`: The files have passed their retention date or were deleted. */
            410: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `request_too_large`: The request body is too large.
             *
             *     `storage_quota_exceeded`: The plan's storage has no room for this. Delete files, sample packs or exports.
             */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `stem_unavailable`: No installed model produces a requested stem.
             *
             *     `unsupported_option`: The options cannot be honoured together, or not for this file.
             */
            422: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `rate_limited`: Too many requests. Retry-After says when to continue.
             *
             *     `too_many_jobs`: The plan allows no more unfinished jobs.
             *
             *     `media_allowance_used`: The day's time for exports, mixes and sample packs, or for upload checks, is used up. It renews at 00:00 UTC.
             */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    getMix: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The mix. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Mix"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `expired`: The files have passed their retention date or were deleted. */
            410: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    listSamplePacks: {
        parameters: {
            query?: {
                limit?: number;
                /** @description `next_cursor` of the page before. */
                cursor?: string;
                asset_id?: string;
                job_id?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Packs, newest first. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["SamplePackSummary"][];
                        /** @description Null on the last page. */
                        next_cursor: string | null;
                    };
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    createSamplePack: {
        parameters: {
            query?: never;
            header?: {
                /** @description Any text of up to 255 characters. Repeating a request with the same key has no second effect. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description A completed job with a `drums` stem, which is used at no charge. */
                    job_id?: string;
                    /** @description A file whose status is `ready`. */
                    asset_id?: string;
                    /** @description With `asset_id`. True, the default, starts an ordinary job first. False takes the file as drums alone. */
                    separate?: boolean;
                    /** @description That job's options. It must deliver `drums`. */
                    config?: {
                        /**
                         * @description 2: vocals and instrumental. 4: drums, bass, other and vocals. 6 adds guitar and piano, if a model has them.
                         * @default 4
                         * @enum {number}
                         */
                        stems?: 2 | 4 | 6;
                        /** @description Deliver the parts of these stems in their place: `["drums"]` gives kick, snare, toms, hihat and cymbals. A part can be split again if a model takes it. `GET /v1/models` lists what can be split. */
                        split?: string[];
                        /**
                         * @description The file format of the stems. m4a is AAC; ogg is Vorbis.
                         * @default wav
                         * @enum {string}
                         */
                        format?: "wav" | "flac" | "mp3" | "ogg" | "m4a";
                        /**
                         * @description Trades speed against separation quality. `best` runs each model twice, so it costs twice as much, and more where it picks several.
                         * @default balanced
                         * @enum {string}
                         */
                        quality?: "fast" | "balanced" | "best";
                        /** @description Deliver this stem only. `instrumental` is everything but the vocals, whatever `stems` says. */
                        single_stem?: string;
                        /** @description For mp3, ogg and m4a. By default 320 for mp3, about 256 for the others, less at low sample rates. */
                        bitrate_kbps?: number;
                        /** @description The stems' sample rate in Hz. By default the input's, or the nearest that the format allows. */
                        sample_rate?: number;
                        /**
                         * @description For wav and flac; 32 is floating point and needs wav. By default the input's, and 16 at least.
                         * @enum {number}
                         */
                        bit_depth?: 16 | 24 | 32;
                        /** @description If the highest peak of any stem is above this level (1 is full scale), turn all stems down to it. */
                        normalization_threshold?: number;
                        /** @description If the highest peak of any stem is below this level, turn all stems up to it. */
                        amplification_threshold?: number;
                        /** @description File names by stem, without the extension, such as `{"vocals": "Lead take"}`. */
                        output_names?: {
                            [key: string]: string;
                        };
                        /** @description Also deliver the input's picture with each stem as its sound, as MP4. The input must be a video. */
                        video?: boolean;
                        /** @description Also deliver the song and its four stems in one `.stem.mp4`, for Traktor and Mixxx. */
                        stem_file?: boolean;
                        /** @description The least share of a segment that overlaps the next. By default set by `quality`. The price is multiplied by 1 / (1 - overlap), rounded: up to 0.33 costs nothing more. */
                        overlap?: number;
                        /** @description How many shifted passes are averaged; the price is multiplied by it. By default 2 for `best`, else 1. */
                        shifts?: number;
                        /** @description A sound to keep or remove, in words. The stems are then `target` and `residual`, whatever `stems` says. */
                        description?: string;
                        /** @description The id or an alias of an installed model. By default `quality` picks. One with stems of its own delivers those, unless `stems` is 2 or 6. */
                        model?: string;
                        /** @description Combine several models. The price is the sum of their prices. */
                        ensemble?: {
                            /**
                             * @description Chooses the algorithm and the two best installed models for each stem. The other fields win over it.
                             * @enum {string}
                             */
                            preset?: "balanced" | "vocal_balanced" | "vocal_clean" | "vocal_full" | "instrumental_balanced" | "instrumental_clean" | "instrumental_full" | "karaoke";
                            /** @description Ids or aliases. Each stem is combined from those that give it. */
                            models?: string[];
                            /**
                             * @description By default the preset's, else `avg_wave`.
                             * @enum {string}
                             */
                            algorithm?: "avg_wave" | "median_wave" | "min_wave" | "max_wave" | "avg_fft" | "median_fft" | "min_fft" | "max_fft" | "uvr_max_spec" | "uvr_min_spec" | "ensemble_wav";
                            /** @description One for each of `models`, for `avg_wave` and `avg_fft`. By default equal. */
                            weights?: number[];
                        };
                        /** @description Pick the best models whose relative costs add up to this at most, or else the quickest. HTDemucs costs 1. By default 1 for `fast`, 2 for `balanced` and 12 for `best`. */
                        time_budget?: number;
                        /** @description MDX-Net models also hear the inverted input, which cancels their own noise and doubles their price. */
                        mdx_denoise?: boolean;
                        /** @description How hard VR models push doubtful sound out of the instrumental; under 0 they leave more in. By default 5. */
                        vr_aggression?: number;
                        /** @description VR models average in a shifted pass, which doubles their price. */
                        vr_tta?: boolean;
                        /** @description VR models give the isolated sound a share of what lies above their bands, by mirroring its spectrum. */
                        vr_high_end?: boolean;
                        /** @description Where a VR model's mask stays above this threshold in every bin, its own stem gets the whole input. Try 0.1 to 0.3. */
                        vr_post_process?: number;
                        /** @description Make the stem that the models leave by UVR's spectral inversion, not by subtraction. The stems then do not sum to the input. */
                        invert_spectrum?: boolean;
                        /** @description The models hear the input this many semitones higher; the stems keep its pitch and length. Lower is slower: the factor for `overlap` is multiplied by 2 ^ (-pitch_shift / 12) before it is rounded, so -7 or less doubles the usual price. */
                        pitch_shift?: number;
                        /** @description Which of the file's audio tracks to use, counted from 1. By default the one that the file marks so. */
                        audio_track?: number;
                        /** @description Use only the stretch from here on, to the nearest sample. The price is by the length of the stretch. */
                        start_seconds?: number;
                        /** @description Use only the stretch up to here. A time past the end of the audio means its end. */
                        end_seconds?: number;
                    };
                    /** @default {} */
                    settings?: {
                        /**
                         * @description `quick` sorts hits as it hears them and reports partial results. `thorough` weighs them all together.
                         * @default thorough
                         * @enum {string}
                         */
                        mode?: "quick" | "thorough";
                        /**
                         * @description Higher finds softer hits. Null tunes it to the recording.
                         * @default null
                         */
                        sensitivity?: number | null;
                        /**
                         * @description The number of samples in the kit, though each class heard keeps one. Null tunes it to the recording.
                         * @default null
                         */
                        cluster_count?: number | null;
                        /**
                         * @description Also make a cleaner version of each sample, by aligning and averaging the hits of its cluster.
                         * @default false
                         */
                        alternates?: boolean;
                    };
                };
            };
        };
        responses: {
            /** @description The pack. Poll it until it completes. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SamplePack"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `insufficient_credits`: The balance does not cover the price.
             *
             *     `spending_cap_reached`: The price would take this API key past its spending cap.
             */
            402: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `invalid_state`: The resource is not in a state that allows this.
             *
             *     `idempotency_conflict`: This Idempotency-Key was used before with another request.
             */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `expired`: The files have passed their retention date or were deleted. */
            410: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `request_too_large`: The request body is too large.
             *
             *     `storage_quota_exceeded`: The plan's storage has no room for this. Delete files, sample packs or exports.
             */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `too_long`: The decoded audio is over the length limit.
             *
             *     `stem_unavailable`: No installed model produces a requested stem.
             *
             *     `unsupported_option`: The options cannot be honoured together, or not for this file.
             */
            422: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `rate_limited`: Too many requests. Retry-After says when to continue.
             *
             *     `too_many_jobs`: The plan allows no more unfinished jobs.
             *
             *     `media_allowance_used`: The day's time for exports, mixes and sample packs, or for upload checks, is used up. It renews at 00:00 UTC.
             *
             *     `refund_allowance_used`: Too much work was spent today on jobs that were refunded. It renews at 00:00 UTC.
             */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    getSamplePack: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The pack. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SamplePack"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    deleteSamplePack: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Deleted. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    analyzeSamplePack: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @default {} */
                    settings?: {
                        /**
                         * @description `quick` sorts hits as it hears them and reports partial results. `thorough` weighs them all together.
                         * @default thorough
                         * @enum {string}
                         */
                        mode?: "quick" | "thorough";
                        /**
                         * @description Higher finds softer hits. Null tunes it to the recording.
                         * @default null
                         */
                        sensitivity?: number | null;
                        /**
                         * @description The number of samples in the kit, though each class heard keeps one. Null tunes it to the recording.
                         * @default null
                         */
                        cluster_count?: number | null;
                        /**
                         * @description Also make a cleaner version of each sample, by aligning and averaging the hits of its cluster.
                         * @default false
                         */
                        alternates?: boolean;
                    };
                };
            };
        };
        responses: {
            /** @description The pack. Poll it until it completes. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SamplePack"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `invalid_state`: The resource is not in a state that allows this. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `expired`: The files have passed their retention date or were deleted. */
            410: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `request_too_large`: The request body is too large.
             *
             *     `storage_quota_exceeded`: The plan's storage has no room for this. Delete files, sample packs or exports.
             */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `too_long`: The decoded audio is over the length limit. */
            422: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `rate_limited`: Too many requests. Retry-After says when to continue.
             *
             *     `too_many_jobs`: The plan allows no more unfinished jobs.
             *
             *     `media_allowance_used`: The day's time for exports, mixes and sample packs, or for upload checks, is used up. It renews at 00:00 UTC.
             */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    cancelSamplePack: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The pack. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SamplePack"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `invalid_state`: The resource is not in a state that allows this. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `request_too_large`: The request body is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    getSamplePackKit: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The kit. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SamplePackKit"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `invalid_state`: The resource is not in a state that allows this. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `expired`: The files have passed their retention date or were deleted. */
            410: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    explainSamplePackHit: {
        parameters: {
            query?: {
                /** @description By default the first in the review queue. */
                hit?: string;
            };
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The reasons. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["HitExplanation"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `invalid_state`: The resource is not in a state that allows this. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `expired`: The files have passed their retention date or were deleted. */
            410: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    getSamplePackLog: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The log. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SamplePackLog"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `invalid_state`: The resource is not in a state that allows this. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `expired`: The files have passed their retention date or were deleted. */
            410: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    editSamplePack: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description The revision that these edits were made on. */
                    base_revision: number;
                    /** @description At most 100. Any undo or redo comes before the others. */
                    edits: ({
                        /** @constant */
                        type: "select";
                        /** @description The id of a hit. */
                        hit: string;
                    } | {
                        /** @constant */
                        type: "draw";
                        /** @description The id of a cluster. */
                        cluster: number;
                    } | {
                        /** @constant */
                        type: "trim";
                        /** @description The id of a cluster. */
                        cluster: number;
                        /** @description From the time of the hit. Below zero starts earlier. */
                        start_offset_seconds: number;
                        length_seconds: number;
                    } | {
                        /** @constant */
                        type: "use_alternate";
                        /** @description The id of a cluster. */
                        cluster: number;
                        value: boolean;
                    } | {
                        /** @constant */
                        type: "move";
                        hits: string[];
                        /** @description The id of a cluster, or `{"new": label}` for a new one. */
                        to: number | {
                            /** @enum {string} */
                            new: "kick" | "snare" | "hihat" | "tom" | "cymbal" | "other";
                        };
                    } | {
                        /** @constant */
                        type: "merge";
                        /** @description The id of a cluster. */
                        cluster: number;
                        /** @description The id of a cluster. */
                        into: number;
                    } | {
                        /** @constant */
                        type: "relabel";
                        /** @description The id of a cluster. */
                        cluster: number;
                        /** @enum {string} */
                        label: "kick" | "snare" | "hihat" | "tom" | "cymbal" | "other";
                    } | {
                        /** @constant */
                        type: "lock";
                        /** @description The id of a cluster. */
                        cluster: number;
                        value: boolean;
                    } | {
                        /** @constant */
                        type: "favorite";
                        /** @description The id of a cluster. */
                        cluster: number;
                        value: boolean;
                    } | {
                        /** @constant */
                        type: "accept";
                        hits: string[];
                        value: boolean;
                    } | {
                        /** @constant */
                        type: "suppress";
                        hits: string[];
                    } | {
                        /** @constant */
                        type: "restore";
                        hits: string[];
                    } | {
                        /** @constant */
                        type: "add_hit";
                        /** @description In seconds. */
                        time: number;
                        /** @description The id of a cluster, or `{"new": label}` for a new one. */
                        to: number | {
                            /** @enum {string} */
                            new: "kick" | "snare" | "hihat" | "tom" | "cymbal" | "other";
                        };
                        /** @description By default the median of the cluster. */
                        velocity?: number;
                    } | {
                        /** @constant */
                        type: "undo";
                    } | {
                        /** @constant */
                        type: "redo";
                    })[];
                };
            };
        };
        responses: {
            /** @description The revision after the last of these edits. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SamplePackRevision"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `invalid_state`: The resource is not in a state that allows this.
             *
             *     `edit_conflict`: Something else has changed the sample pack since that revision. Read it again.
             */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `expired`: The files have passed their retention date or were deleted. */
            410: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `request_too_large`: The request body is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    getSamplePackAudio: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The links. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SamplePackAudio"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `invalid_state`: The resource is not in a state that allows this. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `expired`: The files have passed their retention date or were deleted. */
            410: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    exportSamplePack: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /**
                     * @description Moves the MIDI notes to this grid; `t` means triplets. Null keeps them as played.
                     * @default null
                     */
                    quantize?: ("1/4" | "1/8" | "1/8t" | "1/16" | "1/16t" | "1/32") | null;
                    /**
                     * @description Only the selected samples, with the kit, MIDI and manifest: no file for each hit, and no rebuilds.
                     * @default false
                     */
                    selected_only?: boolean;
                    /** @description Refuses with `edit_conflict` unless the pack is still at this revision. */
                    revision?: number;
                };
            };
        };
        responses: {
            /** @description The export. Poll it until it completes. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SamplePackExport"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `invalid_state`: The resource is not in a state that allows this.
             *
             *     `edit_conflict`: Something else has changed the sample pack since that revision. Read it again.
             */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `expired`: The files have passed their retention date or were deleted. */
            410: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `request_too_large`: The request body is too large.
             *
             *     `storage_quota_exceeded`: The plan's storage has no room for this. Delete files, sample packs or exports.
             */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `rate_limited`: Too many requests. Retry-After says when to continue.
             *
             *     `too_many_jobs`: The plan allows no more unfinished jobs.
             *
             *     `media_allowance_used`: The day's time for exports, mixes and sample packs, or for upload checks, is used up. It renews at 00:00 UTC.
             */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    getSamplePackExport: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The export. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SamplePackExport"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `expired`: The files have passed their retention date or were deleted. */
            410: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    previewExport: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    tracks: {
                        /** @description A library item: audio, video, a zipped MP3+G or a BIN. */
                        asset_id?: string;
                        /** @description In place of `asset_id`: a completed job, with `stem`. A stem is never separated again. */
                        job_id?: string;
                        stem?: string;
                        /** @description An uploaded `.cdg`, for a source that has no graphics of its own. */
                        graphics_asset_id?: string;
                        /** @description Uploaded LRC or UltraStar lyrics. They are drawn in place of any graphics. */
                        lyrics_asset_id?: string;
                        /** @description These win over the input mask and the tags. */
                        details?: {
                            /** @description The disc's code or name, such as `KX7`. */
                            disc?: string;
                            track?: number | null;
                            artist?: string;
                            title?: string;
                            genre?: string;
                        };
                    }[];
                    /** @default {} */
                    options?: {
                        /**
                         * @description `mp3g` and `wavg` are pairs with a `.cdg`. `mp4` shows the graphics as video.
                         * @default mp3g
                         * @enum {string}
                         */
                        format?: "mp3" | "wav" | "flac" | "mp3g" | "mp3g-zip" | "wavg" | "bin" | "mp4";
                        /** @description Which of the file's audio tracks to use, counted from 1. By default the one that the file marks so. */
                        audio_track?: number;
                        /**
                         * @description Copy or mute one side of a multiplexed track, or `separate` to remove the vocals with the model.
                         * @default original
                         * @enum {string}
                         */
                        channels?: "original" | "right-to-left" | "left-to-right" | "mute-left" | "mute-right" | "separate";
                        /**
                         * @description Changes the key and keeps the length.
                         * @default 0
                         */
                        key_semitones?: number;
                        /** @description The first number; 1 by default. Without a mask, this or `digits` names the files by number. */
                        start?: number;
                        /** @description Numbers are padded to this width and never cut; 5 by default. */
                        digits?: number;
                        /** @description Names files: I index, D disc, # track, T title, A artist, G genre, "literal text", / for a folder. */
                        mask?: string;
                        /** @description Reads details from the sources' names, in the notation of `mask`. */
                        input_mask?: string;
                        /**
                         * @description Stands in for what Windows forbids in a name, and for the separator inside a value of an index.
                         * @default _
                         */
                        replacement?: string;
                        /**
                         * @description Also write `index.csv`, `list.txt` or `juke.txt`.
                         * @enum {string}
                         */
                        index?: "csv" | "list" | "juke";
                        /** @description The code page of text files that are not Unicode, such as `windows-1251`. */
                        encoding?: string;
                        /**
                         * @description The subcode of BIN sources. Detected by default.
                         * @enum {string}
                         */
                        bin_layout?: "cooked" | "raw";
                        /**
                         * @description The audio of BIN sources. Detected by default.
                         * @enum {string}
                         */
                        bin_byte_order?: "little" | "big";
                        /**
                         * @description The audio of BIN files written.
                         * @default little
                         * @enum {string}
                         */
                        bin_output_byte_order?: "little" | "big";
                    };
                    /**
                     * Format: base64
                     * @description The bytes of an index file of the kind that `options.index` names, in base64. It is continued.
                     */
                    existing_index?: string;
                    /** @description Refuse the export if it would cost more, such as more than its preview. */
                    max_credits?: number;
                };
            };
        };
        responses: {
            /** @description The preview. Nothing is started. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ExportPreview"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `invalid_state`: The resource is not in a state that allows this. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `expired`: The files have passed their retention date or were deleted. */
            410: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `request_too_large`: The request body is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `too_long`: The decoded audio is over the length limit.
             *
             *     `stem_unavailable`: No installed model produces a requested stem.
             *
             *     `unreadable_text`: A lyrics, CSV or index file cannot be understood. The message names the line.
             */
            422: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    listExports: {
        parameters: {
            query?: {
                limit?: number;
                /** @description `next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Exports, newest first. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["ExportSummary"][];
                        /** @description Null on the last page. */
                        next_cursor: string | null;
                    };
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    createExport: {
        parameters: {
            query?: never;
            header?: {
                /** @description Any text of up to 255 characters. Repeating a request with the same key has no second effect. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    tracks: {
                        /** @description A library item: audio, video, a zipped MP3+G or a BIN. */
                        asset_id?: string;
                        /** @description In place of `asset_id`: a completed job, with `stem`. A stem is never separated again. */
                        job_id?: string;
                        stem?: string;
                        /** @description An uploaded `.cdg`, for a source that has no graphics of its own. */
                        graphics_asset_id?: string;
                        /** @description Uploaded LRC or UltraStar lyrics. They are drawn in place of any graphics. */
                        lyrics_asset_id?: string;
                        /** @description These win over the input mask and the tags. */
                        details?: {
                            /** @description The disc's code or name, such as `KX7`. */
                            disc?: string;
                            track?: number | null;
                            artist?: string;
                            title?: string;
                            genre?: string;
                        };
                    }[];
                    /** @default {} */
                    options?: {
                        /**
                         * @description `mp3g` and `wavg` are pairs with a `.cdg`. `mp4` shows the graphics as video.
                         * @default mp3g
                         * @enum {string}
                         */
                        format?: "mp3" | "wav" | "flac" | "mp3g" | "mp3g-zip" | "wavg" | "bin" | "mp4";
                        /** @description Which of the file's audio tracks to use, counted from 1. By default the one that the file marks so. */
                        audio_track?: number;
                        /**
                         * @description Copy or mute one side of a multiplexed track, or `separate` to remove the vocals with the model.
                         * @default original
                         * @enum {string}
                         */
                        channels?: "original" | "right-to-left" | "left-to-right" | "mute-left" | "mute-right" | "separate";
                        /**
                         * @description Changes the key and keeps the length.
                         * @default 0
                         */
                        key_semitones?: number;
                        /** @description The first number; 1 by default. Without a mask, this or `digits` names the files by number. */
                        start?: number;
                        /** @description Numbers are padded to this width and never cut; 5 by default. */
                        digits?: number;
                        /** @description Names files: I index, D disc, # track, T title, A artist, G genre, "literal text", / for a folder. */
                        mask?: string;
                        /** @description Reads details from the sources' names, in the notation of `mask`. */
                        input_mask?: string;
                        /**
                         * @description Stands in for what Windows forbids in a name, and for the separator inside a value of an index.
                         * @default _
                         */
                        replacement?: string;
                        /**
                         * @description Also write `index.csv`, `list.txt` or `juke.txt`.
                         * @enum {string}
                         */
                        index?: "csv" | "list" | "juke";
                        /** @description The code page of text files that are not Unicode, such as `windows-1251`. */
                        encoding?: string;
                        /**
                         * @description The subcode of BIN sources. Detected by default.
                         * @enum {string}
                         */
                        bin_layout?: "cooked" | "raw";
                        /**
                         * @description The audio of BIN sources. Detected by default.
                         * @enum {string}
                         */
                        bin_byte_order?: "little" | "big";
                        /**
                         * @description The audio of BIN files written.
                         * @default little
                         * @enum {string}
                         */
                        bin_output_byte_order?: "little" | "big";
                    };
                    /**
                     * Format: base64
                     * @description The bytes of an index file of the kind that `options.index` names, in base64. It is continued.
                     */
                    existing_index?: string;
                    /** @description Refuse the export if it would cost more, such as more than its preview. */
                    max_credits?: number;
                };
            };
        };
        responses: {
            /** @description The export. Poll it until it completes. */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Export"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `insufficient_credits`: The balance does not cover the price.
             *
             *     `spending_cap_reached`: The price would take this API key past its spending cap.
             */
            402: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `invalid_state`: The resource is not in a state that allows this.
             *
             *     `idempotency_conflict`: This Idempotency-Key was used before with another request.
             */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `expired`: The files have passed their retention date or were deleted. */
            410: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `request_too_large`: The request body is too large.
             *
             *     `storage_quota_exceeded`: The plan's storage has no room for this. Delete files, sample packs or exports.
             */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `too_long`: The decoded audio is over the length limit.
             *
             *     `stem_unavailable`: No installed model produces a requested stem.
             *
             *     `unreadable_text`: A lyrics, CSV or index file cannot be understood. The message names the line.
             */
            422: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `rate_limited`: Too many requests. Retry-After says when to continue.
             *
             *     `too_many_jobs`: The plan allows no more unfinished jobs.
             *
             *     `media_allowance_used`: The day's time for exports, mixes and sample packs, or for upload checks, is used up. It renews at 00:00 UTC.
             *
             *     `refund_allowance_used`: Too much work was spent today on jobs that were refunded. It renews at 00:00 UTC.
             */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    getExport: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The export. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Export"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    deleteExport: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Deleted. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    cancelExport: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The export. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Export"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `invalid_state`: The resource is not in a state that allows this. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `request_too_large`: The request body is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    getAsset: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The asset. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Asset"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    listLibrary: {
        parameters: {
            query?: {
                limit?: number;
                /** @description `next_cursor` of the page before. */
                cursor?: string;
                /** @description Part of a file name, in any letter case. */
                search?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Files, newest first. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["LibraryItem"][];
                        /** @description Null on the last page. */
                        next_cursor: string | null;
                    };
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    deleteAsset: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                asset_id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Deleted. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    getProfile: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The profile. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Profile"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    deleteAccount: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The account is deleted. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `account_suspended`: The operator has suspended this account.
             *
             *     `forbidden`: These credentials may not use this route.
             */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    getCredits: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The balance. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Credits"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    listLedgerEntries: {
        parameters: {
            query?: {
                limit?: number;
                /** @description `next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Entries, newest first. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["LedgerEntry"][];
                        /** @description Null on the last page. */
                        next_cursor: string | null;
                    };
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    getPricing: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description What this service has configured. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Pricing"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    downloadAccountData: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description One streamed document, as an attachment. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["AccountData"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `account_suspended`: The operator has suspended this account.
             *
             *     `forbidden`: These credentials may not use this route.
             */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    getLinks: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Each is null unless the operator has set it. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Links"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    getUsage: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The usage and its limits. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Usage"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    listCreditPacks: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The packs, and whether checkout takes real money. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CreditPacks"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    createCheckoutSession: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateCheckoutSession"];
            };
        };
        responses: {
            /** @description The checkout page, which works for two hours. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CheckoutSession"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `request_too_large`: The request body is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `rate_limited`: Too many requests. Retry-After says when to continue.
             *
             *     `too_many_checkouts`: Too many checkouts are open. Finish one, or wait for one to expire.
             */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `payments_not_configured`: The operator has not set up payments. */
            501: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    listPurchases: {
        parameters: {
            query?: {
                limit?: number;
                /** @description `next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Purchases, newest first. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Purchase"][];
                        /** @description Null on the last page. */
                        next_cursor: string | null;
                    };
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    getPurchase: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The purchase. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Purchase"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    receiveStripeEvent: {
        parameters: {
            query?: never;
            header: {
                /** @description Stripe's signature of the exact body. */
                "Stripe-Signature": string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The event is booked, or is of no concern. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /** @enum {boolean} */
                        received: true;
                    };
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `request_too_large`: The request body is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `payments_not_configured`: The operator has not set up payments. */
            501: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    listApiKeys: {
        parameters: {
            query?: {
                limit?: number;
                /** @description `next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Keys that work, newest first. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["ApiKey"][];
                        /** @description Null on the last page. */
                        next_cursor: string | null;
                    };
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `account_suspended`: The operator has suspended this account. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    createApiKey: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["CreateApiKey"];
            };
        };
        responses: {
            /** @description The key, for the only time. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["NewApiKey"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `account_suspended`: The operator has suspended this account.
             *
             *     `forbidden`: These credentials may not use this route.
             */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `too_many_api_keys`: The account has as many API keys as it may. Revoke one. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `request_too_large`: The request body is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    revokeApiKey: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The key no longer works. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `account_suspended`: The operator has suspended this account.
             *
             *     `forbidden`: These credentials may not use this route.
             */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    updateApiKey: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["UpdateApiKey"];
            };
        };
        responses: {
            /** @description The key. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ApiKey"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `account_suspended`: The operator has suspended this account.
             *
             *     `forbidden`: These credentials may not use this route.
             */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `request_too_large`: The request body is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    startSignIn: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["StartSignIn"];
            };
        };
        responses: {
            /** @description Where to send the browser. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Authorization"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `request_too_large`: The request body is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    login: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["Login"];
            };
        };
        responses: {
            /** @description The session. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Session"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `sign_in_failed`: The sign-in could not be confirmed. Start it again. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `forbidden`: These credentials may not use this route.
             *
             *     `account_suspended`: The operator has suspended this account.
             */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `request_too_large`: The request body is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    refreshSession: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["RefreshToken"];
            };
        };
        responses: {
            /** @description New tokens. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Session"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `forbidden`: These credentials may not use this route.
             *
             *     `account_suspended`: The operator has suspended this account.
             */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `request_too_large`: The request body is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    logout: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["RefreshToken"];
            };
        };
        responses: {
            /** @description The session has ended, or had already. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `forbidden`: These credentials may not use this route. */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `request_too_large`: The request body is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    endAllSessions: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description No access or refresh token of yours works any more. */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `account_suspended`: The operator has suspended this account.
             *
             *     `forbidden`: These credentials may not use this route.
             */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    adminListJobs: {
        parameters: {
            query?: {
                limit?: number;
                /** @description `next_cursor` of the page before. */
                cursor?: string;
                status?: "queued" | "processing" | "completed" | "failed" | "cancelled";
                user_id?: string;
                error_code?: string;
                /** @description A job, asset or user id, or part of an email or a file name. */
                search?: string;
                created_after?: string;
                created_before?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Jobs, newest first. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["AdminJob"][];
                        /** @description Null on the last page. */
                        next_cursor: string | null;
                    };
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `account_suspended`: The operator has suspended this account.
             *
             *     `forbidden`: These credentials may not use this route.
             */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    adminGetJob: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The job. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["AdminJobDetail"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `account_suspended`: The operator has suspended this account.
             *
             *     `forbidden`: These credentials may not use this route.
             */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    adminGetQueue: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The overview. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["QueueOverview"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `account_suspended`: The operator has suspended this account.
             *
             *     `forbidden`: These credentials may not use this route.
             */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    adminListDeadLetters: {
        parameters: {
            query: {
                queue: "separation" | "media";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Up to ten messages, which stay where they are. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["DeadLetters"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `account_suspended`: The operator has suspended this account.
             *
             *     `forbidden`: These credentials may not use this route.
             */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    adminRedrive: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @enum {string} */
                    queue: "separation" | "media";
                    /** @description Why, for the audit log. The customer does not see it. */
                    reason?: string;
                };
            };
        };
        responses: {
            /** @description What was moved. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RedriveResult"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `account_suspended`: The operator has suspended this account.
             *
             *     `forbidden`: These credentials may not use this route.
             */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `request_too_large`: The request body is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    adminListUsers: {
        parameters: {
            query?: {
                limit?: number;
                /** @description `next_cursor` of the page before. */
                cursor?: string;
                /** @description A user id, or part of an email or a name. */
                search?: string;
                /** @description Only suspended users. */
                status?: "suspended";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Users, newest first. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["AdminUser"][];
                        /** @description Null on the last page. */
                        next_cursor: string | null;
                    };
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `account_suspended`: The operator has suspended this account.
             *
             *     `forbidden`: These credentials may not use this route.
             */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    adminGetUser: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The user. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["AdminUser"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `account_suspended`: The operator has suspended this account.
             *
             *     `forbidden`: These credentials may not use this route.
             */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    adminListLedgerEntries: {
        parameters: {
            query?: {
                limit?: number;
                /** @description `next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Entries, newest first. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["LedgerEntry"][];
                        /** @description Null on the last page. */
                        next_cursor: string | null;
                    };
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `account_suspended`: The operator has suspended this account.
             *
             *     `forbidden`: These credentials may not use this route.
             */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    adminListPurchases: {
        parameters: {
            query?: {
                limit?: number;
                /** @description `next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Purchases, newest first. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Purchase"][];
                        /** @description Null on the last page. */
                        next_cursor: string | null;
                    };
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `account_suspended`: The operator has suspended this account.
             *
             *     `forbidden`: These credentials may not use this route.
             */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    adminListApiKeys: {
        parameters: {
            query?: {
                limit?: number;
                /** @description `next_cursor` of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Keys that work, newest first, without their secrets. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["ApiKey"][];
                        /** @description Null on the last page. */
                        next_cursor: string | null;
                    };
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `account_suspended`: The operator has suspended this account.
             *
             *     `forbidden`: These credentials may not use this route.
             */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    adminSuspendUser: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description Why, for the audit log. The customer does not see it. */
                    reason: string;
                };
            };
        };
        responses: {
            /** @description The user, afterwards. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["AdminUser"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `account_suspended`: The operator has suspended this account.
             *
             *     `forbidden`: These credentials may not use this route.
             */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `invalid_state`: The resource is not in a state that allows this. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `request_too_large`: The request body is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    adminRestoreUser: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description Why, for the audit log. The customer does not see it. */
                    reason: string;
                };
            };
        };
        responses: {
            /** @description The user, afterwards. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["AdminUser"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `account_suspended`: The operator has suspended this account.
             *
             *     `forbidden`: These credentials may not use this route.
             */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `request_too_large`: The request body is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    adminSetPlan: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description Null lets the user's purchases decide again. */
                    plan: ("free" | "paid") | null;
                    /** @description Why, for the audit log. The customer does not see it. */
                    reason: string;
                };
            };
        };
        responses: {
            /** @description The user, afterwards. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["AdminUser"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `account_suspended`: The operator has suspended this account.
             *
             *     `forbidden`: These credentials may not use this route.
             */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `request_too_large`: The request body is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    adminRevokeKeys: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /**
                     * Format: uuid
                     * @description By default, every key.
                     */
                    key_id?: string;
                    /**
                     * @description Also sign the user out everywhere.
                     * @default false
                     */
                    end_sessions?: boolean;
                    /** @description Why, for the audit log. The customer does not see it. */
                    reason: string;
                };
            };
        };
        responses: {
            /** @description What this request ended. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RevocationResult"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `account_suspended`: The operator has suspended this account.
             *
             *     `forbidden`: These credentials may not use this route.
             */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `request_too_large`: The request body is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    adminListAssets: {
        parameters: {
            query?: {
                limit?: number;
                /** @description `next_cursor` of the page before. */
                cursor?: string;
                /** @description The id of a file, its owner or a job, pack or export made from it, or part of an email or a file name. */
                search?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Files that are not deleted, newest first. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["AdminFile"][];
                        /** @description Null on the last page. */
                        next_cursor: string | null;
                    };
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `account_suspended`: The operator has suspended this account.
             *
             *     `forbidden`: These credentials may not use this route.
             */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    adminTakeDownAsset: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description Why, for the audit log. The customer does not see it. */
                    reason: string;
                };
            };
        };
        responses: {
            /** @description What was removed. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["TakedownResult"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `account_suspended`: The operator has suspended this account.
             *
             *     `forbidden`: These credentials may not use this route.
             */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `request_too_large`: The request body is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    adminListSamplePacks: {
        parameters: {
            query?: {
                limit?: number;
                /** @description `next_cursor` of the page before. */
                cursor?: string;
                /** @description Its id, that of its owner, file or job, or part of an email or a file name. */
                search?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Packs, newest first. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["AdminSamplePack"][];
                        /** @description Null on the last page. */
                        next_cursor: string | null;
                    };
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `account_suspended`: The operator has suspended this account.
             *
             *     `forbidden`: These credentials may not use this route.
             */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    adminListExports: {
        parameters: {
            query?: {
                limit?: number;
                /** @description `next_cursor` of the page before. */
                cursor?: string;
                /** @description Its id, that of its owner, file or job, or part of an email or a file name. */
                search?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Exports, newest first. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["AdminExport"][];
                        /** @description Null on the last page. */
                        next_cursor: string | null;
                    };
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `account_suspended`: The operator has suspended this account.
             *
             *     `forbidden`: These credentials may not use this route.
             */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    adminRefund: {
        parameters: {
            query?: never;
            header?: {
                /** @description Any text of up to 255 characters. Repeating a request with the same key has no second effect. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /**
                     * Format: uuid
                     * @description Returns a job's credits. An unfinished job is cancelled.
                     */
                    job_id?: string;
                    /**
                     * Format: uuid
                     * @description Returns money through Stripe, and takes back the credits it bought.
                     */
                    purchase_id?: string;
                    /** @description For a purchase. By default all that is left of it. */
                    amount_cents?: number;
                    /** @description Why, for the audit log. The customer does not see it. */
                    reason: string;
                };
            };
        };
        responses: {
            /** @description What was refunded. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RefundResult"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `account_suspended`: The operator has suspended this account.
             *
             *     `forbidden`: These credentials may not use this route.
             */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `invalid_state`: The resource is not in a state that allows this.
             *
             *     `idempotency_conflict`: This Idempotency-Key was used before with another request.
             */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `request_too_large`: The request body is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `payments_not_configured`: The operator has not set up payments. */
            501: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    adminGrant: {
        parameters: {
            query?: never;
            header?: {
                /** @description Any text of up to 255 characters. Repeating a request with the same key has no second effect. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** Format: uuid */
                    user_id: string;
                    credits: number;
                    /** @description Why, for the audit log. The customer does not see it. */
                    reason: string;
                };
            };
        };
        responses: {
            /** @description The ledger entry. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["GrantResult"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `account_suspended`: The operator has suspended this account.
             *
             *     `forbidden`: These credentials may not use this route.
             */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `idempotency_conflict`: This Idempotency-Key was used before with another request. */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `request_too_large`: The request body is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    adminTakeBackCredits: {
        parameters: {
            query?: never;
            header?: {
                /** @description Any text of up to 255 characters. Repeating a request with the same key has no second effect. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** Format: uuid */
                    user_id: string;
                    credits: number;
                    /** @description Why, for the audit log. The customer does not see it. */
                    reason: string;
                    /**
                     * @description Take them even if the balance then falls below zero.
                     * @default false
                     */
                    allow_debt?: boolean;
                };
            };
        };
        responses: {
            /** @description The ledger entry. */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["GrantResult"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `account_suspended`: The operator has suspended this account.
             *
             *     `forbidden`: These credentials may not use this route.
             */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `not_found`: No such thing, or it belongs to someone else. */
            404: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `invalid_state`: The resource is not in a state that allows this.
             *
             *     `idempotency_conflict`: This Idempotency-Key was used before with another request.
             */
            409: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `request_too_large`: The request body is too large. */
            413: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unsupported_content_type`: The request body is not of a type that the route takes. */
            415: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    adminGetMetrics: {
        parameters: {
            query?: {
                /** @description How many UTC days, today included. */
                days?: number;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The figures. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Metrics"];
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `account_suspended`: The operator has suspended this account.
             *
             *     `forbidden`: These credentials may not use this route.
             */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    adminListAuditEvents: {
        parameters: {
            query?: {
                limit?: number;
                /** @description `next_cursor` of the page before. */
                cursor?: string;
                /** @description By default, everything but `view`. */
                action?: "job.refund" | "purchase.refund_requested" | "purchase.refund" | "credits.grant" | "credits.take_back" | "user.suspend" | "user.restore" | "user.plan" | "user.revoke_keys" | "file.takedown" | "queue.redrive" | "view";
                target_id?: string;
                customer_id?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Events, newest first. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["AuditEvent"][];
                        /** @description Null on the last page. */
                        next_cursor: string | null;
                    };
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `unauthorized`: The credentials are missing, wrong, expired or revoked. */
            401: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /**
             * @description `account_suspended`: The operator has suspended this account.
             *
             *     `forbidden`: These credentials may not use this route.
             */
            403: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    getHealth: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description It is. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /** @enum {string} */
                        status: "ok";
                        version: string;
                    };
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
    getReadiness: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description It can. */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /** @enum {string} */
                        status: "ok" | "degraded";
                        checks: {
                            database: boolean;
                            storage: boolean;
                            queue: boolean;
                        };
                    };
                };
            };
            /** @description `invalid_request`: A field is missing, malformed or unknown. */
            400: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `rate_limited`: Too many requests. Retry-After says when to continue. */
            429: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `internal_error`: An unexpected fault on our side. */
            500: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
            /** @description `service_unavailable`: A service that Stemhouse depends on is not answering. Try again. */
            503: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ErrorBody"];
                };
            };
        };
    };
}
