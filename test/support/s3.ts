import S3rver from 's3rver';
import { makeFolder } from './workspace';

/** All that the client needs, so that it looks for no other credentials or hosts. */
export const s3At = (port) => ({
  AWS_ENDPOINT: `http://127.0.0.1:${port}`,
  AWS_ENDPOINT_URL: `http://127.0.0.1:${port}`,
  AWS_ALLOW_HTTP: 'true',
  AWS_REGION: 'us-east-1',
  AWS_ACCESS_KEY_ID: 'S3RVER',
  AWS_SECRET_ACCESS_KEY: 'S3RVER',
  AWS_EC2_METADATA_DISABLED: 'true',
});

/** s3rver on loopback, with the bucket `team`. `env` leads a client to it. */
export async function startS3() {
  const directory = makeFolder();
  const s3 = new S3rver({
    address: '127.0.0.1',
    port: 0,
    silent: true,
    directory,
    configureBuckets: [{ name: 'team' }],
  });
  const { port } = await s3.run();
  const close = () => {
    s3.httpServer?.closeAllConnections();
    return s3.close();
  };
  return { directory, env: s3At(port), close };
}
