if (!process.env.DEMO_API) throw new Error('The demo needs its API. Start both with: npm start');

export default { '/api': { target: process.env.DEMO_API } };
