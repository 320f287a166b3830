import * as z from "zod";

// The page's security policy forbids eval, and zod tries it as soon as a schema is defined.
z.config({ jitless: true });
